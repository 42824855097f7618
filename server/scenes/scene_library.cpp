#include "server/scenes/scene_library.h"

#include <fmt/format.h>

#include "farframe/v1/view.pb.h"
#include "render/base/memory.h"
#include "render/base/text.h"
#include "render/scene/builtin/builtin.h"
#include "server/base/failure.h"
#include "server/messages/from_proto.h"

namespace farframe::server {
namespace {

constexpr size_t kRecentAssets = 3;

/// Names are a part of it, since they end up in the scene's summary, and one owner must not see another's.
std::string sceneKeyOf(const v1::SceneSource& source, const render::ImportOptions& options) {
    const std::string content =
        source.has_files() ? "files " + fingerprint(source) : "name " + builtinSceneName(source.name());
    return fmt::format("{} {}", sha256(content), fmt::join(options.mipSharpening, " "));
}

}  // namespace

std::string builtinSceneName(const std::string& name) {
    return name.empty() ? render::builtinScenes().front().name : name;
}

SceneLibrary::SceneLibrary(std::shared_ptr<render::gpu::Device> device, const FileStore& store)
    : device_(std::move(device)), store_(&store), scenes_(kRecentAssets), environments_(kRecentAssets) {}

Assets SceneLibrary::open(const std::string& owner, const v1::View& view, const render::Progress& progress,
                          const Assets& current) {
    render::ImportOptions options = render::importOptions(*device_, settingsOf(view));
    const std::string sceneKey = sceneKeyOf(view.scene(), options);
    const std::string environmentKey = view.has_environment() ? "environment " + view.environment().sha256() : "";
    Assets assets{.key = sceneKey + environmentKey};
    if (assets.key == current.key) return current;
    assets.lease = leaseFiles(owner, view);

    const auto loadScene = [&](const render::Progress& report) {
        options.progress = report;
        auto scene =
            withRoom([&] { return render::upload(device_, importScene(owner, view.scene(), options), report); });
        render::returnFreedPages();
        return scene;
    };
    assets.scene = scenes_.get(sceneKey, loadScene, progress);

    const auto loadEnvironment = [&](const render::Progress& report) {
        report("reading the environment", 0, 0);
        const v1::FileRef& file = view.environment();
        const render::Environment image = render::importEnvironment(file.name(), store_->read(owner, file.sha256()));
        return withRoom([&] { return render::upload(device_, image); });
    };
    if (view.has_environment()) assets.environment = environments_.get(environmentKey, loadEnvironment, progress);
    return assets;
}

bool SceneLibrary::dropUnused() {
    const bool droppedScene = scenes_.dropRecent();
    return environments_.dropRecent() || droppedScene;
}

std::shared_ptr<const FileStore::Lease> SceneLibrary::leaseFiles(const std::string& owner, const v1::View& view) const {
    std::shared_ptr<FileStore::Lease> lease;
    const auto add = [&](const v1::FileRef& file) {
        if (!lease) lease = std::make_shared<FileStore::Lease>(*store_);
        lease->add(file.sha256());
        if (store_->touch(owner, file.sha256())) return;
        refuse(Code::FAILED_PRECONDITION, "The server does not have the file {} (SHA-256 {}); upload it first.",
               render::quote(file.name()), file.sha256());
    };
    if (view.scene().has_files()) add(view.scene().files().document());
    for (const auto& resource : view.scene().files().resources()) add(resource.second);
    if (view.has_environment()) add(view.environment());
    return lease;
}

render::Scene SceneLibrary::importScene(const std::string& owner, const v1::SceneSource& source,
                                        const render::ImportOptions& options) const {
    const v1::SceneFiles& files = source.files();
    const auto loadResource = [&](const std::string& uri) -> std::optional<std::vector<std::byte>> {
        const auto resource = files.resources().find(uri);
        if (resource == files.resources().end()) return std::nullopt;
        return store_->read(owner, resource->second.sha256());
    };
    if (source.has_files()) {
        const v1::FileRef& document = files.document();
        options.progress("reading the scene", 0, 0);
        return render::importGltf(document.name(), store_->read(owner, document.sha256()), loadResource, options);
    }
    const std::string name = builtinSceneName(source.name());
    options.progress("generating the scene", 0, 0);
    return render::importGltf(name, render::generateBuiltinScene(name), loadResource, options);
}

}  // namespace farframe::server
