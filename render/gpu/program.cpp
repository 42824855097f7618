#include "render/gpu/program.h"

#include <spirv_cross_c.h>

#include <algorithm>
#include <memory>
#include <mutex>
#include <set>

#include "render/base/error.h"
#include "render/gpu/shader_edits.h"

namespace farframe::render::gpu {
namespace {

/// One shader, as SPIRV-Cross sees it.
class Reflection {
public:
    explicit Reflection(const Shader& shader) {
        spvc_context context = nullptr;
        spvc_context_create(&context);
        context_.reset(context);
        spvc_parsed_ir ir = nullptr;
        if (spvc_context_parse_spirv(context, shader.code.data(), shader.code.size(), &ir) != SPVC_SUCCESS) {
            fail(ErrorKind::internal, "The shader {} is not SPIR-V.", shader.name);
        }
        spvc_context_create_compiler(context, SPVC_BACKEND_NONE, ir, SPVC_CAPTURE_MODE_TAKE_OWNERSHIP, &compiler_);
        spvc_set active = nullptr;
        spvc_compiler_get_active_interface_variables(compiler_, &active);
        spvc_compiler_create_shader_resources(compiler_, &declared_);
        spvc_compiler_create_shader_resources_for_active_variables(compiler_, &used_, active);
    }

    spvc_compiler compiler() const { return compiler_; }
    std::span<const spvc_reflected_resource> declared(spvc_resource_type type) const { return list(declared_, type); }
    std::span<const spvc_reflected_resource> used(spvc_resource_type type) const { return list(used_, type); }

    uint decoration(const spvc_reflected_resource& resource, SpvDecoration decoration) const {
        return spvc_compiler_get_decoration(compiler_, resource.id, decoration);
    }

    std::string name(const spvc_reflected_resource& resource) const {
        const std::string variable = spvc_compiler_get_name(compiler_, resource.id);
        return variable.empty() ? resource.name : variable;
    }

    size_t blockBytes(const spvc_reflected_resource& resource) const {
        size_t bytes = 0;
        spvc_compiler_get_declared_struct_size(compiler_,
                                               spvc_compiler_get_type_handle(compiler_, resource.base_type_id), &bytes);
        return bytes;
    }

private:
    static std::span<const spvc_reflected_resource> list(spvc_resources resources, spvc_resource_type type) {
        const spvc_reflected_resource* first = nullptr;
        size_t count = 0;
        spvc_resources_get_resource_list_for_type(resources, type, &first, &count);
        return {first, count};
    }

    std::unique_ptr<spvc_context_s, decltype(&spvc_context_destroy)> context_{nullptr, spvc_context_destroy};
    spvc_compiler compiler_ = nullptr;
    spvc_resources declared_ = nullptr;
    spvc_resources used_ = nullptr;
};

void reflectImage(const Reflection& shader, const spvc_reflected_resource& resource, ShaderBinding& binding) {
    const spvc_type image = spvc_compiler_get_type_handle(shader.compiler(), resource.type_id);
    const spvc_type texel = spvc_compiler_get_type_handle(shader.compiler(), spvc_type_get_image_sampled_type(image));
    const bool arrayed = spvc_type_get_image_arrayed(image) != 0;
    switch (spvc_type_get_image_dimension(image)) {
        case SpvDim3D:
            binding.viewType = VK_IMAGE_VIEW_TYPE_3D;
            break;
        case SpvDimCube:
            binding.viewType = arrayed ? VK_IMAGE_VIEW_TYPE_CUBE_ARRAY : VK_IMAGE_VIEW_TYPE_CUBE;
            break;
        default:
            binding.viewType = arrayed ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D;
    }
    binding.integer = spvc_type_get_basetype(texel) == SPVC_BASETYPE_UINT32;
    binding.multisampled = spvc_type_get_image_multisampled(image) != 0;
    binding.comparesDepth = spvc_type_get_image_is_depth(image) != 0;
}

void reflectBindings(const Reflection& shader, spvc_resource_type kind, VkDescriptorType type, ProgramStage& stage,
                     Program& program) {
    std::set<spvc_variable_id> used;
    for (const auto& resource : shader.used(kind)) used.insert(resource.id);

    for (const auto& resource : shader.declared(kind)) {
        if (shader.decoration(resource, SpvDecorationDescriptorSet) == kMaterialSet) {
            program.usesMaterial |= used.contains(resource.id);
            continue;
        }
        const ShaderBinding fresh{.number = static_cast<uint>(program.bindings.size()), .type = type};
        ShaderBinding& binding = program.bindings.try_emplace(shader.name(resource), fresh).first->second;
        if (used.contains(resource.id)) binding.stages |= stage.stage;
        if (type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER) {
            binding.declaredBytes = shader.blockBytes(resource);
        } else if (type != VK_DESCRIPTOR_TYPE_STORAGE_BUFFER) {
            reflectImage(shader, resource, binding);
        }
        unsigned word = 0;
        spvc_compiler_get_binary_offset_for_decoration(shader.compiler(), resource.id, SpvDecorationBinding, &word);
        stage.code[word] = binding.number;
    }
}

void addStage(const Shader& source, Program& program) {
    const Reflection shader(source);
    constexpr VkShaderStageFlagBits kStages[] = {VK_SHADER_STAGE_VERTEX_BIT, VK_SHADER_STAGE_FRAGMENT_BIT,
                                                 VK_SHADER_STAGE_COMPUTE_BIT};
    ProgramStage stage{kStages[static_cast<int>(source.stage)], {source.code.begin(), source.code.end()}};
    reflectBindings(shader, SPVC_RESOURCE_TYPE_UNIFORM_BUFFER, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, stage, program);
    reflectBindings(shader, SPVC_RESOURCE_TYPE_STORAGE_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, stage, program);
    reflectBindings(shader, SPVC_RESOURCE_TYPE_SAMPLED_IMAGE, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, stage,
                    program);
    reflectBindings(shader, SPVC_RESOURCE_TYPE_STORAGE_IMAGE, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, stage, program);
    reflectBindings(shader, SPVC_RESOURCE_TYPE_SUBPASS_INPUT, VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT, stage, program);
    program.stages.push_back(std::move(stage));
    program.name = source.name;

    for (const auto& block : shader.declared(SPVC_RESOURCE_TYPE_PUSH_CONSTANT)) {
        program.pushBytes = std::max<uint>(program.pushBytes, shader.blockBytes(block));
    }
    const spvc_specialization_constant* constants = nullptr;
    size_t constantCount = 0;
    spvc_compiler_get_specialization_constants(shader.compiler(), &constants, &constantCount);
    for (const auto& constant : std::span(constants, constantCount)) {
        program.constants[spvc_compiler_get_name(shader.compiler(), constant.id)] = constant.constant_id;
    }

    switch (source.stage) {
        case ShaderStage::vertex:
            for (const auto& input : shader.declared(SPVC_RESOURCE_TYPE_STAGE_INPUT)) {
                program.vertexInputs[input.name] = shader.decoration(input, SpvDecorationLocation);
            }
            break;
        case ShaderStage::fragment:
            for (const auto& output : shader.declared(SPVC_RESOURCE_TYPE_STAGE_OUTPUT)) {
                program.outputs[output.name] = shader.decoration(output, SpvDecorationLocation);
            }
            break;
        case ShaderStage::compute:
            for (int axis = 0; axis < 3; ++axis) {
                program.groupSize[axis] = spvc_compiler_get_execution_mode_argument_by_index(
                    shader.compiler(), SpvExecutionModeLocalSize, axis);
            }
    }
}

}  // namespace

Program reflect(const Shader& shader) {
    Program program;
    addStage(shader, program);
    return program;
}

const Program& link(const Shader& first, const Shader* second) {
    static std::mutex mutex;
    static std::map<std::pair<const Shader*, const Shader*>, Program> programs;

    const std::pair key = shaderEdits().use(first, second);
    const std::scoped_lock lock(mutex);
    if (const auto known = programs.find(key); known != programs.end()) return known->second;
    Program program = reflect(*key.first);
    if (key.second != nullptr) addStage(*key.second, program);
    return programs.emplace(key, std::move(program)).first->second;
}

}  // namespace farframe::render::gpu
