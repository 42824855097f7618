#include <malloc.h>

#include <algorithm>
#include <filesystem>
#include <map>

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
    const auto reopenScene = [&](const std::string& path, const v1::SceneFiles& scene, const char* flag) {
        if (!isThere(path, scene.document(), flag)) return;
        const v1::SceneFiles now = connection.openScene(path, monitor).files();
        for (const auto& [uri, then] : scene.resources()) {
            if (now.resources().contains(uri)) checkUnchanged(now.resources().at(uri), then, flag);
        }
    };
    if (flags.scene.empty()) reopenScene(earlier.scenePath, view.scene().files(), "--scene");
    std::map<std::string, std::string> models = earlier.modelPaths;
    const auto reopenModels = [&](const v1::Edits& edits) {
        for (const auto& [slot, addition] : edits.additions()) {
            const v1::SceneFiles& files = addition.model().files();
            if (const auto model = models.extract(files.document().sha256()))
                reopenScene(model.mapped(), files, "--edits");
        }
    };
    if (flags.edits.empty()) reopenModels(view.edits());
    if (earlier.flowTo) reopenModels(earlier.flowTo->edits());
    if (flags.environment.empty() && isThere(earlier.environmentPath, view.environment(), "--environment"))
        connection.openEnvironment(earlier.environmentPath, monitor);
}

/// Like MergeFrom, but a scene, edits, a vector or a lens are replaced whole, and a camera's name replaces all of it.
void amendView(v1::View& view, const v1::View& changes) {
    if (changes.has_scene()) view.clear_scene();
    if (changes.has_edits()) view.clear_edits();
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
    if (options.flow && std::ranges::count(request.taps(), "motion", &v1::Tap::address) == 0)
        request.add_taps()->set_address("motion");
    for (v1::Tap& tap : *request.mutable_taps()) {
        if (options.mip) tap.set_mip(*options.mip);
        if (options.layer) tap.set_layer(*options.layer);
    }
    if (!options.format.empty()) request.clear_form();
    if (options.raw) request.set_form(v1::FORM_RAW);
}

v1::DumpManyRequest withoutItems(const v1::DumpRequest& one, bool flow) {
    v1::DumpManyRequest many;
    *many.mutable_still() = one.still();
    *many.mutable_taps() = one.taps();
    many.set_form(one.form());
    if (one.has_preview_size()) *many.mutable_preview_size() = one.preview_size();
    many.set_motion_to_next(flow);
    return many;
}

v1::DumpResponse::Header saveFlow(client::Connection& connection, const v1::DumpRequest& request,
                                  const v1::DumpManyRequest::Item& next, client::DumpFormat format,
                                  const std::string& folder, Console& console) {
    v1::DumpManyRequest many = withoutItems(request, true);
    many.add_items();
    *many.mutable_following() = next;
    v1::DumpResponse::Header saved;
    client::saveDumps(connection, many, format,
                      {[&](int) { return folder; }, [&](int, const auto& header) { saved = header; }},
                      console.monitor());
    return saved;
}

void dumpAlongPath(client::Connection& connection, const v1::DumpRequest& request, client::DumpFormat format, bool flow,
                   const CommonOptions& common, Console& console) {
    const std::vector<PathStop> stops = readCameraPath(common.path, request.still().view().camera());
    v1::DumpManyRequest many = withoutItems(request, flow);
    many.set_uncompressed(connection.isLocal());
    for (const PathStop& stop : stops) {
        v1::DumpManyRequest::Item& item = *many.add_items();
        *item.mutable_camera() = stop.camera;
        if (stop.seconds) item.set_time_seconds(*stop.seconds);
    }
    size_t done = 0;
    client::Monitor monitor = console.monitor();
    monitor.onProgress = [&](const v1::Progress&) {
        console.monitor().progress(fmt::format("dump {} of {}", done + 1, stops.size()), done, stops.size());
    };
    const auto note = [&](int, const v1::DumpResponse::Header& header) {
        console.warnOf(header.description(), header.info());
        ++done;
    };
    client::saveDumps(connection, many, format, {[&](int i) { return fmt::format("{}/{:04}", common.out, i); }, note},
                      monitor);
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
    if (!common.path.empty()) return dumpAlongPath(connection, request, format, options.flow, common, console);

    const auto header = earlier.flowTo ? saveFlow(connection, request, *earlier.flowTo, format, common.out, console)
                                       : client::saveDump(connection, request, format, common.out, console.monitor());
    console.warnOf(header.description(), header.info());
    console.say(fmt::format("Wrote {} and frame.json to {}", counted(header.array_count(), "buffer"), common.out));
}

}  // namespace farframe::cli
