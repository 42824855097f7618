#include "render/scene/import/converted/converted_model.h"

#include <numeric>

#include "common/text_encoding.h"
#include "render/base/text.h"
#include "render/scene/import/combined_image.h"
#include "render/scene/import/sections.h"
#include "render/scene/import/short_key.h"

namespace farframe::render::gltf {
namespace {

/// A name that is not UTF-8 is taken for Latin-1, as the clients take it.
std::string asUtf8(const std::string& name) {
    if (validUtf8(name) == name) return name;
    std::string converted;
    for (const unsigned char letter : name) detail::appendUtf8(letter, converted);
    return converted;
}

}  // namespace

size_t ConvertedModel::add(const char* list, Tree item) {
    root[list].push_back(std::move(item));
    return root[list].size() - 1;
}

template <typename T>
size_t ConvertedModel::addView(Array<T> values) {
    const auto owner = std::make_shared<const Array<T>>(std::move(values));
    const Bytes bytes = std::as_bytes(owner->span());
    add("buffers", {{"uri", std::to_string(buffers_.size())}, {"byteLength", bytes.size()}});
    buffers_.push_back({bytes, owner});
    return add("bufferViews", {{"buffer", buffers_.size() - 1}, {"byteLength", bytes.size()}});
}

template <typename T>
size_t ConvertedModel::addAccessor(Array<T> values, uint components) {
    constexpr bool kWhole = std::is_same_v<T, uint> || std::is_same_v<T, uvec4>;
    const size_t count = values.size() * sizeof(T) / (sizeof(float) * components);
    const std::string type = components == 1 ? "SCALAR" : components == 16 ? "MAT4" : fmt::format("VEC{}", components);
    return add("accessors", {{"bufferView", addView(std::move(values))},
                             {"componentType", kWhole ? ComponentType::uint32 : ComponentType::float32},
                             {"count", count},
                             {"type", type}});
}

size_t ConvertedModel::addFloats(std::vector<float> values, uint components) {
    return addAccessor(Array(std::move(values)), components);
}

/// Scanners write NaN where they saw nothing.
void ConvertedModel::dropUnsoundElements(Primitive& primitive) {
    const std::span<const vec3> positions = primitive.positions.span();
    const auto isSound = [](const vec3& position) {
        return glm::all(glm::lessThanEqual(glm::abs(position), vec3(kLargestNumber)));
    };
    if (std::ranges::all_of(positions, isSound)) return;
    warnings.add("Some positions are not finite; they are left out.");
    std::vector<uint>& indices = primitive.indices.vector();
    if (indices.empty()) {
        indices.resize(positions.size());
        std::iota(indices.begin(), indices.end(), 0U);
    }
    const size_t corners = cornersOf(primitive.topology);
    auto kept = indices.begin();
    for (auto first = indices.begin(); first != indices.end(); first += corners) {
        if (std::all_of(first, first + corners, [&](uint index) { return isSound(positions[index]); }))
            kept = kept == first ? kept + corners : std::copy_n(first, corners, kept);
    }
    indices.erase(kept, indices.end());
    if (indices.empty()) primitive = {};
}

ConvertedModel::Tree ConvertedModel::addPrimitive(Primitive primitive) {
    dropUnsoundElements(primitive);
    if (std::ranges::all_of(primitive.normals, [](const vec3& normal) { return normal == vec3(0); }))
        primitive.normals.clear();
    for (Array<vec2>* uvs : {&primitive.uv0, &primitive.uv1}) {
        for (vec2& uv : *uvs) uv.y = 1 - uv.y;
    }

    constexpr std::array kModes{4, 1, 0};  // by Topology
    Tree json = {{"mode", kModes[static_cast<size_t>(primitive.topology)]}, {"material", primitive.material}};
    const auto attach = [&]<typename T>(Tree& attributes, const std::string& semantic, Array<T> values) {
        if (!values.empty()) attributes[semantic] = addAccessor(std::move(values), sizeof(T) / sizeof(float));
    };
    attach(json, "indices", std::move(primitive.indices));
    Tree& attributes = json["attributes"];
    attach(attributes, "POSITION", std::move(primitive.positions));
    attach(attributes, "NORMAL", std::move(primitive.normals));
    attach(attributes, "TEXCOORD_0", std::move(primitive.uv0));
    attach(attributes, "TEXCOORD_1", std::move(primitive.uv1));
    attach(attributes, "COLOR_0", std::move(primitive.colors));
    for (size_t set = 0; set < primitive.jointSets.size(); ++set) {
        Array<uvec4> joints;
        Array<vec4> weights;
        for (const JointWeights& vertex : primitive.jointSets[set]) {
            joints.push_back(vertex.joints);
            weights.push_back(vertex.weights);
        }
        attach(attributes, fmt::format("JOINTS_{}", set), std::move(joints));
        attach(attributes, fmt::format("WEIGHTS_{}", set), std::move(weights));
    }
    for (MorphTarget& target : primitive.morphTargets) {
        Tree& displacements = json["targets"].emplace_back(Tree::object());
        attach(displacements, "POSITION", std::move(target.positions));
        attach(displacements, "NORMAL", std::move(target.normals));
    }
    return json;
}

std::optional<Array<std::byte>> ConvertedModel::findFile(std::string_view reference) const {
    constexpr std::string_view kPadding = " \t\r\n\"";
    reference.remove_prefix(std::min(reference.find_first_not_of(kPadding), reference.size()));
    const std::string spelled = asUtf8(std::string(reference.substr(0, reference.find_last_not_of(kPadding) + 1)));
    for (const std::string& key : {spelled, shortKeyOf(spelled)}) {
        if (auto file = loadResource_ && !key.empty() ? loadResource_(key) : std::nullopt) return file;
    }
    return std::nullopt;
}

std::optional<size_t> ConvertedModel::addImage(const std::string& reference, Bytes embedded) {
    const auto [entry, isNew] = images_.try_emplace(reference);
    if (!isNew) return entry->second;
    if (auto file = embedded.empty() ? findFile(reference) : Array<std::byte>(embedded.begin(), embedded.end())) {
        entry->second = add("images", {{"name", reference}, {"bufferView", addView(std::move(*file))}});
    } else {
        warnings.add("The image {} is left out, as it is missing; put that file beside the scene.", quote(reference));
    }
    return entry->second;
}

size_t ConvertedModel::addCombinedImage(const Tree& roles) {
    const auto [entry, isNew] = combinedImages_.try_emplace(roles.dump());
    if (isNew) entry->second = add("images", {{"extensions", {{kCombinedImageExtension, roles}}}});
    return entry->second;
}

Scene ConvertedModel::import() const {
    const std::string text = root.dump(-1, ' ', false, Tree::error_handler_t::replace);
    const auto loadBuffer = [&](const std::string& uri) {
        return std::optional(Array<std::byte>::viewOf(buffers_.at(std::stoul(uri)).bytes, nullptr));
    };
    return readGltf(name, std::as_bytes(std::span(text)), loadBuffer, options, warnings);
}

ConvertedModel::Tree ConvertedModel::plainMaterial(bool white) {
    const double grey = white ? 1 : 0.6;
    return {
        {"name", "default"},
        {"doubleSided", true},
        {"pbrMetallicRoughness",
         {{"baseColorFactor", {grey, grey, grey, 1}}, {"metallicFactor", 0}, {"roughnessFactor", white ? 0.9 : 0.6}}}};
}

}  // namespace farframe::render::gltf
