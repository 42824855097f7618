#include "render/scene/import/import.h"

#include <algorithm>
#include <new>

#include "render/base/text.h"
#include "render/scene/import/container.h"
#include "render/scene/import/prepare_meshes.h"
#include "render/scene/import/sections.h"

namespace farframe::render {
namespace gltf {
namespace {

constexpr std::string_view kKnownExtensions[] = {
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_clearcoat",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_variants",
    "KHR_materials_volume",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_texture_transform",
    "KHR_xmp",  // this and the next are metadata, with nothing to draw
    "KHR_xmp_json_ld",
    "MOZ_lightmap",
    "MSFT_texture_dds",
};

bool isKnownExtension(std::string_view name) {
    return std::ranges::find(kKnownExtensions, name) != std::end(kKnownExtensions);
}

void checkVersion(const std::string& name, const Json& root) {
    // Early files of version 1.0 have no asset, but all of them keep their meshes in an object.
    if (root["meshes"].isObject() && !root["asset"]["version"].isText()) refuseGltf1();
    if (!root["asset"])
        fail(ErrorKind::unsupported, "{} is JSON but not glTF; export the scene as glTF 2.0.", quote(name));
    const std::string_view version = root["asset"]["version"].text();
    if (version == "1" || version.starts_with("1.")) refuseGltf1();
    const std::string needed = root["asset"]["minVersion"].text(version.starts_with("2.") ? "2.0" : version);
    if (needed != "2.0" && needed != "2")
        fail(ErrorKind::unsupported, "The scene needs glTF version {}; export it as glTF 2.0.", quote(needed));
}

void checkRequiredExtensions(const Json& root) {
    const bool allTexturesFallBack = std::ranges::all_of(root["textures"].items(), [](const Json& texture) {
        return texture["source"] || !texture.extension("KHR_texture_basisu");
    });
    for (const Json& item : root["extensionsRequired"].items()) {
        const std::string_view name = item.text();
        const bool basis = name == "KHR_texture_basisu";
        if (isKnownExtension(name) || (basis && allTexturesFallBack)) continue;
        fail(ErrorKind::unsupported, "The scene requires the extension {}, which is not supported; {}.", quote(name),
             basis ? "convert its textures with 'gltf-transform ktxdecompress OLD NEW.glb'"
                   : "export it without that extension, or import it in Blender and export it again");
    }
}

Scene readScene(const std::string& name, Bytes file, const ResourceLoader& loadResource, const ImportOptions& options) {
    kFileBytes.check(file.size());
    if (options.progress) options.progress("parsing", 0, 1);
    const Container container = openContainer(name, file);
    const JsonTree tree(container.json);
    const Json root = tree.root();
    if (!root.isObject()) fail(ErrorKind::invalidArgument, "{} holds no glTF JSON; export it again.", quote(name));
    checkVersion(name, root);
    checkRequiredExtensions(root);
    kNodes.check(root["nodes"].size());

    Document document(root, file.size(), container.binary, loadResource);
    for (const Json& used : root["extensionsUsed"].items()) {
        if (!isKnownExtension(used.text()))
            document.warnings.add("The extension {} is not supported; the scene is drawn without it.",
                                  quote(used.text()));
    }
    if (options.progress) options.progress("parsing", 1, 1);

    Scene scene{.name = validUtf8(name)};
    readMaterials(document, options, scene);
    readMeshes(document, options.progress, scene);
    readCamerasAndLights(document, scene);
    readSkins(document, scene);
    readNodes(document, scene);
    readSubscenes(document, scene);
    readClips(document, scene);
    prepareMeshes(scene, options.progress);
    scene.warnings = document.warnings.lines();
    return scene;
}

}  // namespace
}  // namespace gltf

Scene importScene(const std::string& name, std::span<const std::byte> document, const ResourceLoader& loadResource,
                  const ImportOptions& options) {
    return importGltf(name, document, loadResource, options);
}

Scene importGltf(const std::string& name, std::span<const std::byte> document, const ResourceLoader& loadResource,
                 const ImportOptions& options) {
    try {
        return gltf::readScene(name, document, loadResource, options);
    } catch (const std::bad_alloc&) {
        fail(ErrorKind::outOfMemory, "There is not enough memory to load {}; simplify it or use a larger server.",
             quote(name));
    }
}

}  // namespace farframe::render
