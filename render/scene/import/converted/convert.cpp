#include "render/scene/import/converted/convert.h"

#include "common/text_encoding.h"
#include "render/scene/animation.h"
#include "render/scene/import/container.h"
#include "render/scene/import/converted/assimp_file.h"
#include "render/scene/import/converted/ply.h"
#include "render/scene/import/limits.h"
#include "render/scene/import/text.h"

namespace farframe::render::gltf {
namespace {

/// The ASCII at the start of a file, in any Unicode encoding and with any line ending, from its first word on.
std::string openingText(Bytes file) {
    constexpr size_t kEnough = 16 << 10;
    std::string text(asText(file).substr(TextEncoding::of(asText(file)).markBytes, kEnough));
    std::erase(text, '\0');
    std::ranges::replace(text, '\r', '\n');
    return text.erase(0, text.find_first_not_of(" \t\n"));
}

/// Lamps in FBX and Collada have no unit, and mostly no falloff. Each is made to give its strength at the model's
/// middle.
void giveLampsUnits(Scene& scene) {
    if (scene.lights.empty()) return;
    const Pose pose(scene);
    WorldBounds bounds;
    for (uint node = 0; node < scene.nodes.size(); ++node) {
        if (!scene.nodes[node].mesh) continue;
        for (const Primitive& primitive : scene.meshes[*scene.nodes[node].mesh].primitives)
            bounds.add(primitive.bounds.transformed(pose.worldFromNode(node)));
    }
    for (uint node = 0; node < scene.nodes.size() && !bounds.empty(); ++node) {
        if (!scene.nodes[node].light) continue;
        Light& light = scene.lights[*scene.nodes[node].light];
        if (light.type == LightType::directional) continue;
        const double reach =
            std::max(glm::distance(dvec3(pose.worldFromNode(node)[3]), (bounds.min + bounds.max) / 2.0),
                     glm::distance(bounds.min, bounds.max) / 4);
        light.intensity = static_cast<float>(std::min(light.intensity * reach * reach, kLargestNumber));
    }
}

}  // namespace

std::optional<ModelFormat> modelFormatOf(const std::string& name, Bytes file) {
    if (asText(file).starts_with("glTF") || isGitLfsPointer(file)) return std::nullopt;
    if (binaryStlBytes(file) == file.size()) return ModelFormat::stl;
    const std::string text = openingText(file);
    const auto has = [&](std::string_view words) { return text.find(words) != std::string::npos; };
    if (text.starts_with('<')) return has("<COLLADA") ? std::optional(ModelFormat::collada) : std::nullopt;
    if (text.empty() || text.starts_with('{') || text.starts_with("PK\x03\x04") || text.starts_with("\x1f\x8b"))
        return std::nullopt;
    if (lowerCase(text.substr(0, 4)) == "ply\n") return ModelFormat::ply;
    if (text.starts_with("Kaydara FBX") || has("FBXHeaderExtension:")) return ModelFormat::fbx;

    const std::string lowerName = lowerCase(name);
    if (lowerName.ends_with(".stl") || (text.starts_with("solid") && has("facet"))) return ModelFormat::stl;
    if (lowerName.ends_with(".obj") || text.starts_with("v ") || has("\nv ")) return ModelFormat::obj;
    return std::nullopt;
}

Scene readOtherFormat(ModelFormat format, const std::string& name, Bytes file, const ResourceLoader& loadResource,
                      const ImportOptions& options) {
    kFileBytes.check(file.size());
    if (options.progress) options.progress("converting", 0, 1);
    ConvertedModel model(name, loadResource, options);
    if (format == ModelFormat::ply) {
        readPly(file, model);
    } else {
        readWithAssimp(format, file, model);
    }
    if (options.progress) options.progress("converting", 1, 1);
    Scene scene = model.import();
    giveLampsUnits(scene);
    return scene;
}

}  // namespace farframe::render::gltf
