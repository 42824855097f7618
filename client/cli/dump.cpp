#include <malloc.h>

#include <filesystem>

#include "client/cli/camera_path.h"
#include "client/cli/commands.h"
#include "client/library/dump_folder.h"
#include "client/library/error.h"
#include "client/library/internal/local_files.h"
#include "client/library/support/frame_json.h"
#include "client/library/support/text.h"

namespace farframe::cli {
namespace {

/// Each array would else get fresh pages from the kernel, which takes longer than decompressing it.
void reuseFreedPages() {
#ifdef __GLIBC__
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
#endif
}

/// Opens the files of an earlier dump's view, unless flags name others. One that is gone may still be on the server.
void reopenFiles(client::Connection& connection, const client::DumpIndex& earlier, const client::ViewOptions& flags,
                 const client::Monitor& monitor) {
    const v1::View& view = earlier.request.still().view();
    const auto checkUnchanged = [](const v1::FileRef& now, const v1::FileRef& then, const char* flag) {
        if (now.sha256() == then.sha256()) return;
        client::fail(grpc::FAILED_PRECONDITION, "{} has changed since that dump; add {} to use it as it is now.",
                     client::quote(then.name()), flag);
    };
    // A frame.json may come from anybody, so a file is uploaded only if it has the content that the dump names.
    const auto isThere = [&](const std::string& path, const v1::FileRef& then, const char* flag) {
        std::error_code error;
        if (!std::filesystem::is_regular_file(path, error)) {
            if (!path.empty())
                monitor.warn(fmt::format("{} is gone; if the server lacks it too, add {}.", client::quote(path), flag));
            return false;
        }
        checkUnchanged(client::LocalFiles().add(path, monitor), then, flag);
        return true;
    };
    if (flags.scene.empty() && isThere(earlier.scenePath, view.scene().files().document(), "--scene")) {
        const v1::SceneFiles now = connection.openScene(earlier.scenePath, monitor).files();
        for (const auto& [uri, then] : view.scene().files().resources()) {
            if (now.resources().contains(uri)) checkUnchanged(now.resources().at(uri), then, "--scene");
        }
    }
    if (flags.environment.empty() && isThere(earlier.environmentPath, view.environment(), "--environment"))
        connection.openEnvironment(earlier.environmentPath, monitor);
}

/// Like MergeFrom, but a scene, a vector or a lens is replaced whole, and a camera's name replaces all of it.
void amendView(v1::View& view, const v1::View& changes) {
    if (changes.has_scene()) view.clear_scene();
    const v1::Camera& camera = changes.camera();
    if (!camera.name().empty()) view.clear_camera();
    if (camera.has_eye()) view.mutable_camera()->clear_eye();
    if (camera.has_target()) view.mutable_camera()->clear_target();
    if (camera.has_up()) view.mutable_camera()->clear_up();
    if (camera.has_pinhole()) view.mutable_camera()->clear_lens();
    view.MergeFrom(changes);
}

void selectBuffers(v1::DumpRequest& request, const DumpOptions& options) {
    if (!options.buffers.empty()) request.clear_taps();
    for (const std::string& address : options.buffers) request.add_taps()->set_address(client::printable(address));
    if (request.taps().empty()) request.add_taps()->set_address("final");
    for (v1::Tap& tap : *request.mutable_taps()) {
        if (options.mip) tap.set_mip(*options.mip);
        if (options.layer) tap.set_layer(*options.layer);
    }
    if (!options.format.empty()) request.clear_form();
    if (options.raw) request.set_form(v1::FORM_RAW);
}

void dumpAlongPath(client::Connection& connection, v1::DumpRequest request, client::DumpFormat format,
                   const CommonOptions& common, Console& console) {
    v1::View& view = *request.mutable_still()->mutable_view();
    const std::vector<PathStop> stops = readCameraPath(common.path, view.camera());
    for (size_t i = 0; i < stops.size(); ++i) {
        *view.mutable_camera() = stops[i].camera;
        if (stops[i].seconds) view.mutable_playback()->set_time_seconds(*stops[i].seconds);
        client::Monitor monitor = console.monitor();
        monitor.onProgress = [&](const v1::Progress&) {
            console.monitor().progress(fmt::format("dump {} of {}", i + 1, stops.size()), i, stops.size());
        };
        const auto header =
            client::saveDump(connection, request, format, fmt::format("{}/{:04}", common.out, i), monitor);
        console.warnOf(header.description(), header.info());
    }
    console.say(fmt::format("Wrote {} to {}", counted(stops.size(), "dump"), common.out));
}

}  // namespace

void dump(const CommonOptions& common, const DumpOptions& options, Console& console) {
    checkSessionOptions(common);
    reuseFreedPages();
    const client::DumpIndex earlier = options.from.empty() ? client::DumpIndex() : client::readFrameJson(options.from);
    if (!earlier.scripted)
        console.warn("That dump is of a live session: its view is rendered again, but not its history.");
    const client::DumpFormat format = options.format.empty() ? earlier.format : client::formatNamed(options.format);
    v1::DumpRequest request = earlier.request;
    selectBuffers(request, options);

    client::Connection connection(common.connection);
    if (common.session.empty()) {
        reopenFiles(connection, earlier, common.view, console.monitor());
        amendView(*request.mutable_still()->mutable_view(),
                  client::openView(connection, common.view, console.monitor()));
        if (common.frames) request.mutable_still()->set_frames(*common.frames);
    } else {
        request.set_session_id(common.session);
    }
    if (!common.path.empty()) return dumpAlongPath(connection, request, format, common, console);

    const auto header = client::saveDump(connection, request, format, common.out, console.monitor());
    console.warnOf(header.description(), header.info());
    console.say(fmt::format("Wrote {} and frame.json to {}", counted(header.array_count(), "buffer"), common.out));
}

}  // namespace farframe::cli
