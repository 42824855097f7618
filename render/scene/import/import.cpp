#include "render/scene/import/import.h"

#include <algorithm>
#include <new>

#include "render/base/text.h"
#include "render/scene/import/budget.h"
#include "render/scene/import/container.h"
#include "render/scene/import/converted/convert.h"
#include "render/scene/import/extensions.h"
#include "render/scene/import/prepare_meshes.h"
#include "render/scene/import/sections.h"

namespace farframe::render {
namespace gltf {
namespace {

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
    for (const Json& item : root["extensionsRequired"].items()) {
        if (isKnownExtension(item.text())) continue;
        fail(ErrorKind::unsupported,
             "The scene requires the extension {}, which is not supported; export it without that extension, or import "
             "it in Blender and export it again.",
             quote(item.text()));
    }
}

/// The file's JSON and buffers are gone by the time that its meshes are prepared, which lowers the peak of memory.
template <typename Read>
Scene readAndPrepare(const std::string& name, const ImportOptions& options, Read read) {
    try {
        Scene scene = read();
        prepareMeshes(scene, options.progress);
        return scene;
    } catch (const std::bad_alloc&) {
        fail(ErrorKind::outOfMemory, "There is not enough memory to load {}; simplify it or use a larger server.",
             quote(name));
    }
}

}  // namespace

Scene readGltf(const std::string& name, Bytes file, const ResourceLoader& loadResource, const ImportOptions& options,
               Warnings warnings) {
    kFileBytes.check(file.size());
    if (options.progress) options.progress("parsing", 0, 1);
    std::string convertedText;
    const Container container = openContainer(name, file, convertedText, warnings);
    const JsonTree tree(name, container.json, warnings);
    const Json root = tree.root();
    if (!root.isObject()) fail(ErrorKind::invalidArgument, "{} holds no glTF JSON; export it again.", quote(name));
    checkVersion(name, root);
    checkRequiredExtensions(root);
    kNodes.check(root["nodes"].size());

    Document document(root, file.size(), container.binary, loadResource, options.memoryBudget, warnings);
    for (const Json& used : root["extensionsUsed"].items()) {
        if (!isKnownExtension(used.text()))
            document.warnings.add("The extension {} is not supported; the scene is drawn without it.",
                                  quote(used.text()));
    }
    if (options.progress) options.progress("parsing", 1, 1);

    Scene scene{.name = validUtf8(name)};
    readMaterials(document, budgetGeometry(document, options), scene);
    readMeshes(document, options.progress, scene);
    readCamerasAndLights(document, scene);
    readSkins(document, scene);
    readNodes(document, scene);
    readSubscenes(document, scene);
    readClips(document, scene);
    scene.warnings = document.warnings.lines();
    return scene;
}

}  // namespace gltf

Scene importScene(const std::string& name, std::span<const std::byte> document, const ResourceLoader& loadResource,
                  const ImportOptions& options) {
    const std::optional<gltf::ModelFormat> format = gltf::modelFormatOf(name, document);
    if (!format) return importGltf(name, document, loadResource, options);
    return gltf::readAndPrepare(name, options,
                                [&] { return gltf::readOtherFormat(*format, name, document, loadResource, options); });
}

Scene importGltf(const std::string& name, std::span<const std::byte> document, const ResourceLoader& loadResource,
                 const ImportOptions& options) {
    return gltf::readAndPrepare(name, options, [&] { return gltf::readGltf(name, document, loadResource, options); });
}

}  // namespace farframe::render
