#include "render/passes/geometry/instances/draw_scene.h"

#include <array>

namespace farframe::render {
namespace {

// Instances arrive as vertex attributes. That is as fast as a storage buffer on a GPU, and far faster on a CPU.
constexpr std::array<VkVertexInputBindingDescription, 4> kSceneStreams{
    {{0, sizeof(vec3), VK_VERTEX_INPUT_RATE_VERTEX},
     {1, sizeof(vec3), VK_VERTEX_INPUT_RATE_VERTEX},
     {2, sizeof(VertexAttributes), VK_VERTEX_INPUT_RATE_VERTEX},
     {3, sizeof(Instance), VK_VERTEX_INPUT_RATE_INSTANCE}}};

constexpr uint kCurrentRows = offsetof(Instance, worldFromMesh);
constexpr uint kPreviousRows = offsetof(Instance, previousWorldFromMesh);
constexpr auto kSceneAttributes = std::to_array<gpu::VertexAttribute>(
    {{"position", 0, VK_FORMAT_R32G32B32_SFLOAT, 0},
     {"previousPosition", 1, VK_FORMAT_R32G32B32_SFLOAT, 0},
     {"normal", 2, VK_FORMAT_R16G16B16A16_SNORM, offsetof(VertexAttributes, normal)},
     {"tangent", 2, VK_FORMAT_R16G16B16A16_SNORM, offsetof(VertexAttributes, tangent)},
     {"uvs", 2, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(VertexAttributes, uv0)},
     {"color", 2, VK_FORMAT_R16G16B16A16_UNORM, offsetof(VertexAttributes, color)},
     {"worldX", 3, VK_FORMAT_R32G32B32A32_SFLOAT, kCurrentRows},
     {"worldY", 3, VK_FORMAT_R32G32B32A32_SFLOAT, kCurrentRows + sizeof(vec4)},
     {"worldZ", 3, VK_FORMAT_R32G32B32A32_SFLOAT, kCurrentRows + 2 * sizeof(vec4)},
     {"previousWorldX", 3, VK_FORMAT_R32G32B32A32_SFLOAT, kPreviousRows},
     {"previousWorldY", 3, VK_FORMAT_R32G32B32A32_SFLOAT, kPreviousRows + sizeof(vec4)},
     {"previousWorldZ", 3, VK_FORMAT_R32G32B32A32_SFLOAT, kPreviousRows + 2 * sizeof(vec4)},
     {"instanceFlags", 3, VK_FORMAT_R32_UINT, offsetof(Instance, flags)},
     {"instanceMaterial", 3, VK_FORMAT_R32_UINT, offsetof(Instance, material)}});

constexpr gpu::VertexLayout kSceneVertices{kSceneStreams, kSceneAttributes};

constexpr uint kCoverageFeatures = kFeatureAlphaTest | kFeatureVertexColor | kFeatureUvTransform |
                                   kFeatureMaterialTable | 1U << static_cast<uint>(TextureSlot::baseColor);

// How many times a pass hands its triangles over: see Recorder::startShading.
constexpr uint kShadingShares = 8;

VkPrimitiveTopology topologyOf(Topology topology) {
    if (topology == Topology::triangles) return VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
    return topology == Topology::lines ? VK_PRIMITIVE_TOPOLOGY_LINE_LIST : VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
}

}  // namespace

BatchBinder::BatchBinder(Recorder& recorder, const SceneBuffers& scene, const DrawStyle& style)
    : recorder_(recorder), scene_(scene), style_(style) {
    recorder.setIndices(scene.indices);
}

bool BatchBinder::bind(const Batch& batch) {
    const GpuScene& gpuScene = *scene_.layout->scene;
    RasterState state = recorder_.declaredState();
    state.cull = style_.bothSides || gpuScene.data().materials[batch.material].doubleSided ? Cull::none : Cull::back;
    state.mirrored = scene_.isMirrored(batch) != style_.mirroredView;
    if (style_.adjust && !style_.adjust(batch, state)) return false;
    recorder_.setState(state);

    if (std::exchange(deformed_, batch.deformed) != batch.deformed) {
        const VertexStreams& streams = batch.deformed ? *scene_.deformed : scene_.rigid;
        recorder_.setVertices(kSceneVertices,
                              {streams.positions, streams.previousPositions, streams.attributes, scene_.instances});
    }
    uint features = batch.features & style_.features;
    if (style_.coverageOnly) features = (features & kFeatureAlphaTest) != 0 ? features & kCoverageFeatures : 0;
    // Some material must be bound even where none is read.
    const bool anyWillDo = style_.coverageOnly && features == 0 && material_;
    if (!anyWillDo && std::exchange(material_, batch.material) != batch.material) {
        recorder_.setMaterial(gpuScene.materials().set(batch.material, scene_.mipFilter));
    }
    recorder_.setConstant("kFeatures", features);
    if (style_.specialize) style_.specialize(batch, recorder_);
    recorder_.setTopology(topologyOf(batch.topology));
    return true;
}

void declareSceneInputs(Pass& pass, const SceneBuffers& scene) {
    pass.read("Materials", scene.materials)
        .drawFrom(scene.instances)
        .drawFrom(scene.indices)
        .drawFrom(scene.rigid.positions)
        .drawFrom(scene.rigid.attributes);
    if (scene.deformed) {
        pass.drawFrom(scene.deformed->positions)
            .drawFrom(scene.deformed->previousPositions)
            .drawFrom(scene.deformed->attributes);
    }
}

void drawScene(Pass& pass, const SceneBuffers& scene, const DrawList& list, DrawStyle style) {
    declareSceneInputs(pass, scene);
    pass.drawFrom(list.commands)
        .drawFrom(list.counts)
        .draw([scene, list, style = std::move(style)](Recorder& recorder) {
            BatchBinder binder(recorder, scene, style);
            const uint batchesPerShare = divideRoundingUp(scene.layout->batches.size(), kShadingShares);
            for (uint index = 0; index < scene.layout->batches.size(); ++index) {
                const Batch& batch = scene.layout->batches[index];
                if (!list.filter.admits(batch.flags) || !binder.bind(batch)) continue;
                recorder.drawIndexedIndirect(list.commands.slice(batch.instances.first, batch.instances.count),
                                             list.counts.slice(index));
                if (!style.coverageOnly && index % batchesPerShare == 0) recorder.startShading();
            }
        });
}

}  // namespace farframe::render
