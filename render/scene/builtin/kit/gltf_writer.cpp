#include "render/scene/builtin/kit/gltf_writer.h"

#include <meshoptimizer.h>

#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <span>

namespace farframe::render::builtin {
namespace {

using Json = nlohmann::json;

// glTF's names for these numbers are OpenGL's.
constexpr int kUnsignedByte = 5121, kUnsignedInt = 5125, kFloat = 5126;
constexpr int kArrayBuffer = 34962, kElementArrayBuffer = 34963;
constexpr int kLinear = 9729, kLinearMipmapLinear = 9987, kClampToEdge = 33071;

constexpr int kKeysPerSecond = 15;

/// To the micrometre: a float widened to a double would be written with 17 digits.
double tidy(float value) {
    return std::round(double(value) * 1e6) / 1e6;
}

Json toJson(vec3 v) {
    return {tidy(v.x), tidy(v.y), tidy(v.z)};
}

Json toJson(const Extras& extras) {
    Json object = Json::object();
    for (const Extra& extra : extras) {
        const auto convert = [](const auto& value) -> Json {
            if constexpr (std::is_same_v<decltype(value), const vec3&>) {
                return toJson(value);
            } else {
                return value;
            }
        };
        object[extra.key] = std::visit(convert, extra.value);
    }
    return object;
}

uint append(Json& array, Json element) {
    array.push_back(std::move(element));
    return uint(array.size() - 1);
}

void appendBytes(std::vector<std::byte>& file, std::span<const std::byte> bytes) {
    file.insert(file.end(), bytes.begin(), bytes.end());
}

void appendWords(std::vector<std::byte>& file, std::initializer_list<uint32_t> words) {
    appendBytes(file, std::as_bytes(std::span(words)));
}

std::vector<std::byte> packGlb(std::string text, std::span<const std::byte> binary) {
    constexpr uint32_t kMagic = 0x46546C67, kJsonChunk = 0x4E4F534A, kBinaryChunk = 0x004E4942;
    text.resize((text.size() + 3) / 4 * 4, ' ');
    const auto total = uint32_t(28 + text.size() + binary.size());
    std::vector<std::byte> file;
    file.reserve(total);
    appendWords(file, {kMagic, 2, total, uint32_t(text.size()), kJsonChunk});
    appendBytes(file, std::as_bytes(std::span(text)));
    appendWords(file, {uint32_t(binary.size()), kBinaryChunk});
    appendBytes(file, binary);
    return file;
}

template <typename T>
void remap(std::vector<T>& values, const std::vector<uint>& indices, size_t unique) {
    if (values.empty()) return;
    meshopt_remapVertexBuffer(values.data(), values.data(), values.size(), sizeof(T), indices.data());
    values.resize(unique);
}

/// Keeps one of each vertex, and returns the indices that give the triangles back. `lightmapUvs` may be empty.
std::vector<uint> weld(std::vector<ShapeVertex>& vertices, std::vector<vec2>& lightmapUvs) {
    const size_t count = vertices.size();
    const std::array streams{meshopt_Stream{vertices.data(), sizeof(ShapeVertex), sizeof(ShapeVertex)},
                             meshopt_Stream{lightmapUvs.data(), sizeof(vec2), sizeof(vec2)}};
    std::vector<uint> indices(count);
    const size_t unique = meshopt_generateVertexRemapMulti(indices.data(), nullptr, count, count, streams.data(),
                                                           lightmapUvs.empty() ? 1 : 2);
    remap(vertices, indices, unique);
    remap(lightmapUvs, indices, unique);
    return indices;
}

}  // namespace

glm::quat rotationOf(float degrees, vec3 axis) {
    return angleAxis(glm::radians(degrees), axis);
}

Placement at(vec3 position, float yawDegrees, float scale) {
    return {position, rotationOf(yawDegrees), vec3(scale)};
}

Placement aimed(vec3 position, vec3 target) {
    const vec3 forward = normalize(target - position);
    return {position, quatLookAt(forward, std::abs(forward.y) > 0.999F ? kZ : kY)};
}

struct GltfWriter::Document {
    Json root;
    Json roots;
    std::vector<std::byte> binary;
    std::vector<float> tileSizes;  // by material
    std::set<std::string> extensionsUsed;

    std::optional<LightmapAtlas> atlas;
    std::set<uint> lightmappedMaterials;
    std::map<uint, std::vector<MeshPart>> lightmappedMeshes;
    std::set<uint> placedMeshes;

    Json& extension(Json& owner, const std::string& name) {
        extensionsUsed.insert(name);
        return owner["extensions"][name];
    }

    template <typename T>
    uint addView(const std::vector<T>& values, Json view = Json::object()) {
        view["buffer"] = 0;
        view["byteOffset"] = binary.size();
        view["byteLength"] = values.size() * sizeof(T);
        appendBytes(binary, std::as_bytes(std::span(values)));
        binary.resize((binary.size() + 3) / 4 * 4);
        return append(root["bufferViews"], std::move(view));
    }

    uint addAccessor(uint view, size_t count, const char* type, int componentType = kFloat, size_t offset = 0) {
        return append(root["accessors"], {{"bufferView", view},
                                          {"byteOffset", offset},
                                          {"count", count},
                                          {"type", type},
                                          {"componentType", componentType}});
    }

    template <typename T>
    uint addFloats(const std::vector<T>& values, const char* type) {
        return addAccessor(addView(values), values.size(), type);
    }

    void boundLastAccessor(Json min, Json max) {
        root["accessors"].back()["min"] = std::move(min);
        root["accessors"].back()["max"] = std::move(max);
    }

    std::optional<uint> addTexture(const std::string& name, const std::vector<std::byte>& png) {
        if (png.empty()) return std::nullopt;
        const uint image =
            append(root["images"], {{"name", name}, {"mimeType", "image/png"}, {"bufferView", addView(png)}});
        return append(root["textures"], {{"source", image}, {"sampler", 0}});
    }

    Json addPrimitive(const MeshPart& part) {
        std::vector<ShapeVertex> vertices = part.shape.corners;
        std::vector<vec2> lightmapUvs;
        if (lightmappedMaterials.contains(part.material)) lightmapUvs = atlas->unwrap(part.shape);
        const std::vector<uint> indices = weld(vertices, lightmapUvs);
        Bounds box;
        for (ShapeVertex& vertex : vertices) {
            vertex.uv /= tileSizes[part.material];
            vertex.color = clamp(vertex.color, 0.0F, 1.0F);
            box.add(vertex.position);
        }
        const uint view = addView(vertices, {{"byteStride", sizeof(ShapeVertex)}, {"target", kArrayBuffer}});
        Json attributes;
        const auto addAttribute = [&](const char* name, const char* type, size_t offset, int component = kFloat) {
            attributes[name] = addAccessor(view, vertices.size(), type, component, offset);
        };
        addAttribute("POSITION", "VEC3", offsetof(ShapeVertex, position));
        boundLastAccessor({box.min.x, box.min.y, box.min.z}, {box.max.x, box.max.y, box.max.z});
        addAttribute("NORMAL", "VEC3", offsetof(ShapeVertex, normal));
        addAttribute("TEXCOORD_0", "VEC2", offsetof(ShapeVertex, uv));
        if (!lightmapUvs.empty()) {
            attributes["TEXCOORD_1"] =
                addAccessor(addView(lightmapUvs, {{"target", kArrayBuffer}}), vertices.size(), "VEC2");
        }
        addAttribute("COLOR_0", "VEC3", offsetof(ShapeVertex, color));
        if (vertices[0].weights != vec4(0)) {
            addAttribute("JOINTS_0", "VEC4", offsetof(ShapeVertex, joints), kUnsignedByte);
            addAttribute("WEIGHTS_0", "VEC4", offsetof(ShapeVertex, weights));
        }
        const uint indexView = addView(indices, {{"target", kElementArrayBuffer}});
        return {{"attributes", attributes},
                {"indices", addAccessor(indexView, indices.size(), "SCALAR", kUnsignedInt)},
                {"material", part.material}};
    }

    /// The mesh itself, or a copy of it if another node already has its place in the lightmap.
    uint meshForNode(uint mesh) {
        const auto parts = lightmappedMeshes.find(mesh);
        if (parts == lightmappedMeshes.end() || placedMeshes.insert(mesh).second) return mesh;
        Json copy = root["meshes"][mesh];
        for (size_t i = 0; i < parts->second.size(); ++i) {
            const MeshPart& part = parts->second[i];
            if (lightmappedMaterials.contains(part.material)) copy["primitives"][i] = addPrimitive(part);
        }
        return append(root["meshes"], std::move(copy));
    }

    void addChannel(uint node, const char* path, uint times, uint values) {
        Json& clip = root["animations"][0];
        clip["name"] = "loop";
        const uint sampler = append(clip["samplers"], {{"input", times}, {"output", values}});
        append(clip["channels"], {{"sampler", sampler}, {"target", {{"node", node}, {"path", path}}}});
    }
};

GltfWriter::GltfWriter() : document_(std::make_unique<Document>()) {}
GltfWriter::~GltfWriter() = default;

Maps GltfWriter::addMaps(const std::string& name, const Painting& painting) {
    return {document_->addTexture(name + " colour", painting.color),
            document_->addTexture(name + " normal", painting.normal),
            document_->addTexture(name + " roughness", painting.roughness), painting.tileSize};
}

uint GltfWriter::addMaterial(const MaterialSpec& spec) {
    Json material{{"name", spec.name}, {"alphaMode", spec.alphaMode}, {"doubleSided", spec.doubleSided}};
    Json& pbr = material["pbrMetallicRoughness"];
    pbr["baseColorFactor"] = toJson(spec.color);
    pbr["baseColorFactor"].push_back(1);
    pbr["metallicFactor"] = tidy(spec.metallic);
    pbr["roughnessFactor"] = tidy(spec.roughness);
    if (spec.maps.color) pbr["baseColorTexture"]["index"] = *spec.maps.color;
    if (spec.maps.roughness) pbr["metallicRoughnessTexture"]["index"] = *spec.maps.roughness;
    if (spec.maps.normal) material["normalTexture"]["index"] = *spec.maps.normal;

    const auto extension = [&](const std::string& name) -> Json& {
        return document_->extension(material, "KHR_materials_" + name);
    };
    if (const float strength = std::max({spec.emissive.r, spec.emissive.g, spec.emissive.b}); strength > 0) {
        material["emissiveFactor"] = toJson(spec.emissive / strength);
        if (spec.maps.color) material["emissiveTexture"]["index"] = *spec.maps.color;
        extension("emissive_strength")["emissiveStrength"] = tidy(strength);
    }
    if (spec.transmission > 0) {
        extension("transmission")["transmissionFactor"] = tidy(spec.transmission);
        extension("ior")["ior"] = tidy(spec.ior);
    }
    if (spec.thickness > 0) {
        extension("volume") = {{"thicknessFactor", tidy(spec.thickness)},
                               {"attenuationDistance", tidy(spec.thickness)},
                               {"attenuationColor", toJson(spec.attenuationColor)}};
    }
    if (!spec.extras.empty()) material["extras"] = toJson(spec.extras);
    document_->tileSizes.push_back(spec.maps.tileSize);
    return append(document_->root["materials"], std::move(material));
}

void GltfWriter::addLightmap(const std::vector<std::byte>& png, LightmapAtlas atlas,
                             const std::vector<uint>& materials) {
    Json& root = document_->root;
    const uint texture = *document_->addTexture("lightmap", png);
    // Mips would blend the charts.
    root["samplers"][1] = {
        {"magFilter", kLinear}, {"minFilter", kLinear}, {"wrapS", kClampToEdge}, {"wrapT", kClampToEdge}};
    root["textures"][texture]["sampler"] = 1;
    for (const uint material : materials) {
        document_->extension(root["materials"][material], "MOZ_lightmap") = {{"index", texture}, {"texCoord", 1}};
        document_->lightmappedMaterials.insert(material);
    }
    document_->atlas = std::move(atlas);
}

uint GltfWriter::addMesh(const std::string& name, const std::vector<MeshPart>& parts) {
    Json mesh{{"name", name}};
    for (const MeshPart& part : parts) {
        append(mesh["primitives"], document_->addPrimitive(part));
        if (document_->lightmappedMaterials.contains(part.material)) {
            document_->lightmappedMeshes.try_emplace(document_->root["meshes"].size(), parts);
        }
    }
    return append(document_->root["meshes"], std::move(mesh));
}

uint GltfWriter::addLight(const LightSpec& spec) {
    Json light{{"type", "directional"}, {"color", toJson(spec.color)}, {"intensity", tidy(spec.intensity)}};
    if (spec.range > 0) {
        light["type"] = "point";
        light["range"] = tidy(spec.range);
    }
    if (const float cone = glm::radians(spec.coneDegrees); cone > 0) {
        light["type"] = "spot";
        light["spot"] = {{"innerConeAngle", tidy(0.6F * cone)}, {"outerConeAngle", tidy(cone)}};
    }
    return append(document_->extension(document_->root, "KHR_lights_punctual")["lights"], std::move(light));
}

uint GltfWriter::addNode(const NodeSpec& spec) {
    Json node{{"name", spec.name}};
    const auto& [position, rotation, scale] = spec.placement;
    if (position != vec3(0)) node["translation"] = toJson(position);
    if (rotation.w != 1) node["rotation"] = {tidy(rotation.x), tidy(rotation.y), tidy(rotation.z), tidy(rotation.w)};
    if (scale != vec3(1)) node["scale"] = toJson(scale);
    if (spec.mesh) node["mesh"] = document_->meshForNode(*spec.mesh);
    if (spec.skin) node["skin"] = *spec.skin;
    if (spec.camera) node["camera"] = *spec.camera;
    if (spec.light) document_->extension(node, "KHR_lights_punctual")["light"] = *spec.light;
    if (!spec.extras.empty()) node["extras"] = toJson(spec.extras);

    Json& nodes = document_->root["nodes"];
    const uint index = append(nodes, std::move(node));
    append(spec.parent ? nodes[*spec.parent]["children"] : document_->roots, index);
    return index;
}

void GltfWriter::addCamera(const std::string& name, vec3 eye, vec3 target, float verticalFovDegrees) {
    const Json lens{{"yfov", tidy(glm::radians(verticalFovDegrees))}, {"znear", 0.05}};
    const Json camera{{"name", name}, {"type", "perspective"}, {"perspective", lens}};
    addNode({.name = name,
             .placement = aimed(eye, target),
             .camera = append(document_->root["cameras"], camera),
             .extras = {{"farframe_focus", tidy(distance(eye, target))}}});
}

uint GltfWriter::place(uint mesh, const Placement& placement, const Extras& extras) {
    const auto name = document_->root["meshes"][mesh]["name"].get<std::string>();
    return addNode({.name = name, .placement = placement, .mesh = mesh, .extras = extras});
}

uint GltfWriter::place(const std::string& name, const std::vector<MeshPart>& parts, const Placement& placement,
                       const Extras& extras) {
    return place(addMesh(name, parts), placement, extras);
}

uint GltfWriter::addSkin(const std::vector<uint>& joints, const std::vector<vec3>& bindPositions) {
    std::vector<mat4> jointFromMeshes(joints.size(), mat4(1));
    for (size_t i = 0; i < joints.size(); ++i) jointFromMeshes[i][3] = vec4(-bindPositions[i], 1);
    const uint matrices = document_->addFloats(jointFromMeshes, "MAT4");
    return append(document_->root["skins"], {{"joints", joints}, {"inverseBindMatrices", matrices}});
}

void GltfWriter::animate(uint node, float seconds, const std::function<Placement(float)>& motion) {
    const int steps = int(seconds * kKeysPerSecond);
    std::vector<float> times;
    std::vector<vec3> positions;
    std::vector<vec4> rotations;
    for (int i = 0; i <= steps; ++i) {
        const Placement key = motion(float(i) / steps);
        times.push_back(seconds * i / steps);
        positions.push_back(key.position);
        rotations.emplace_back(key.rotation.x, key.rotation.y, key.rotation.z, key.rotation.w);
    }
    const uint input = document_->addFloats(times, "SCALAR");
    document_->boundLastAccessor(Json::array({times.front()}), Json::array({times.back()}));
    document_->addChannel(node, "translation", input, document_->addFloats(positions, "VEC3"));
    document_->addChannel(node, "rotation", input, document_->addFloats(rotations, "VEC4"));
}

std::vector<std::byte> GltfWriter::finish(const std::string& name, const Extras& extras) {
    Json& root = document_->root;
    root["asset"] = {{"version", "2.0"}, {"generator", "Farframe"}};
    root["extensionsUsed"] = document_->extensionsUsed;
    if (!document_->binary.empty()) root["buffers"][0]["byteLength"] = document_->binary.size();
    root["samplers"][0] = {{"magFilter", kLinear}, {"minFilter", kLinearMipmapLinear}};
    root["scenes"][0] = {{"name", name}, {"nodes", document_->roots}, {"extras", toJson(extras)}};
    root["scene"] = 0;
    return packGlb(root.dump(), document_->binary);
}

}  // namespace farframe::render::builtin
