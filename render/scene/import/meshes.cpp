#include <algorithm>

#include "render/scene/import/extras.h"
#include "render/scene/import/parallel.h"
#include "render/scene/import/primitive_reader.h"
#include "render/scene/import/sections.h"
#include "render/scene/import/tangents.h"
#include "render/scene/import/vertices.h"

namespace farframe::render::gltf {
namespace {

/// Goes by the declared counts alone, to refuse before anything is decoded. Returns the number of primitives.
uint64_t checkMeshLimits(const Document& document) {
    Tally primitives(kPrimitives), triangles(kTriangles);
    for (const Json& mesh : document["meshes"].items()) {
        primitives.add(mesh["primitives"].size());
        for (const Json& primitive : mesh["primitives"].items()) {
            kMorphTargets.check(primitive["targets"].size());
            const Json counted = primitive["indices"] ? primitive["indices"] : primitive["attributes"]["POSITION"];
            const uint count = counted ? counted.itemOf(document["accessors"])["count"].whole() : 0;
            constexpr uint kTriangleList = 4;
            triangles.add(primitive["mode"].whole(kTriangleList) == kTriangleList ? count / 3 : count);
        }
    }
    return primitives.total();
}

void assignMaterials(const Document& document, const Json& json, Scene& scene, Primitive& primitive) {
    const Json materials = document["materials"];
    // The default material follows the file's own, once something needs it.
    primitive.material = json["material"].optionalIndexInto(materials).value_or(materials.size());
    if (primitive.material == scene.materials.size()) scene.materials.push_back({.name = "default"});

    const Json variants = document.extension("KHR_materials_variants")["variants"];
    for (const Json& mapping : json.extension("KHR_materials_variants")["mappings"].items()) {
        for (const Json& variant : mapping["variants"].items())
            primitive.materialOfVariant[variant.indexInto(variants)] = mapping["material"].indexInto(materials);
    }
}

std::vector<const Material*> possibleMaterials(const Scene& scene, const Primitive& primitive) {
    std::vector<const Material*> materials{&scene.materials[primitive.material]};
    for (const auto& [variant, material] : primitive.materialOfVariant) materials.push_back(&scene.materials[material]);
    return materials;
}

/// The UV set to generate tangents from, if the primitive lacks them and a normal map or anisotropy needs them.
std::optional<uint> uvSetForTangents(const Scene& scene, const Primitive& primitive) {
    if (!primitive.tangents.empty()) return std::nullopt;
    if (primitive.normals.empty() && primitive.topology != Topology::triangles) return std::nullopt;
    for (const TextureSlot slot : {TextureSlot::normal, TextureSlot::clearcoatNormal}) {
        for (const Material* material : possibleMaterials(scene, primitive)) {
            if (material->texture(slot)) return material->texture(slot)->uvSet;
        }
    }
    for (const Material* material : possibleMaterials(scene, primitive)) {
        if (const std::optional<TextureRef>& directions = material->texture(TextureSlot::anisotropy))
            return directions->uvSet;
        if (material->anisotropy > 0 && !primitive.uv0.empty()) return 0;
    }
    return std::nullopt;
}

void reserveForTangents(Document& document, const Primitive& primitive) {
    size_t vertexBytes = 0;
    forEachAttribute(primitive, [&](const auto& attribute) { vertexBytes += sizeof attribute[0]; });
    // Flat normals take a vertex for each corner. Even without them, every morph target visits each corner.
    if (primitive.normals.empty()) document.reserve(primitive.indices.size(), 3 * vertexBytes);
    document.reserve(primitive.indices.size(), (1 + primitive.morphTargets.size()) * sizeof(float));
}

Mesh readMesh(Document& document, const Json& json, Scene& scene, const std::function<void()>& onPrimitive) {
    Mesh mesh{.name = json["name"].text("")};
    Extras(document, json).warnAboutRest();
    size_t targetCount = 0;
    for (const Json& item : json["primitives"].items()) {
        onPrimitive();
        targetCount = std::max(targetCount, item["targets"].size());
        Primitive primitive = readGeometry(document, item);
        if (primitive.indices.empty()) {
            document.warnings.add("{} has nothing to draw.", item.path());
            continue;
        }
        assignMaterials(document, item, scene, primitive);
        if (uvSetForTangents(scene, primitive)) reserveForTangents(document, primitive);
        mesh.primitives.push_back(std::move(primitive));
    }
    document.reserve(mesh.primitives.size(), targetCount * sizeof(MorphTarget));
    for (Primitive& primitive : mesh.primitives) primitive.morphTargets.resize(targetCount);
    return mesh;
}

void addMissingTangents(const Progress& progress, Scene& scene) {
    std::vector<Primitive*> lacking;
    for (Mesh& mesh : scene.meshes) {
        for (Primitive& primitive : mesh.primitives) {
            if (uvSetForTangents(scene, primitive)) lacking.push_back(&primitive);
        }
    }
    runInParallel("making tangents", lacking.size(), progress, [&](size_t i) {
        Primitive& primitive = *lacking[i];
        const uint uvSet = *uvSetForTangents(scene, primitive);
        if (primitive.normals.empty()) addFlatNormals(primitive);
        addTangents(primitive, uvSet);
    });
}

}  // namespace

void readMeshes(Document& document, const Progress& progress, Scene& scene) {
    const uint64_t total = checkMeshLimits(document);
    uint64_t done = 0;
    const std::function<void()> onPrimitive = [&] {
        if (progress) progress("reading meshes", ++done, total);
    };
    for (const Json& mesh : document["meshes"].items())
        scene.meshes.push_back(readMesh(document, mesh, scene, onPrimitive));
    addMissingTangents(progress, scene);
}

}  // namespace farframe::render::gltf
