#include "client/drake/cameras.h"

#include <algorithm>

#include "client/library/error.h"
#include "client/library/support/setting_names.h"

namespace farframe::drake {
namespace {

constexpr const char* kSceneLabel = "drake.gltf";
constexpr uint32_t kSmallestSide = 16;
constexpr int kMostAttempts = 3;
// Drake has a file for each type of image.
constexpr size_t kMostUploads = 6;
constexpr size_t kMostUploadBytes = size_t{512} << 20;

std::string bufferFor(ImageType type, const PosedScene& scene) {
    if (type == ImageType::color) return "final";
    // A sensor sees the nearest surface of any kind. Where all are opaque, the server has a shorter way to that.
    return std::string(scene.seeThrough ? "front_" : "") + (type == ImageType::depth ? "depth" : "object_id");
}

}  // namespace

Cameras::Cameras(client::Connection& connection, v1::View look, uint32_t frames)
    : connection_(connection), look_(std::move(look)), frames_(frames) {}

Image Cameras::render(const Request& request, const client::Monitor& monitor) {
    PosedScene scene = takeApart(request.scene);
    const std::shared_ptr<const Upload> upload = uploaded(std::move(scene.document), monitor);
    const v1::DumpManyRequest still = stillFor(request, scene, upload->file);
    client::Array buffer;
    // After the server's restart, the first call finds the connection gone, and the next the file.
    for (int attempt = 1;; ++attempt) {
        try {
            if (attempt > 1) connection_.upload(kSceneLabel, upload->document.dump(), monitor);
            buffer = fetch(still, monitor);
            break;
        } catch (const client::Error& error) {
            const bool passes = error.code() == grpc::FAILED_PRECONDITION || error.code() == grpc::UNAVAILABLE;
            if (!passes || attempt == kMostAttempts) throw;
        }
    }
    if (request.type == ImageType::depth) return depthImage(request, buffer);
    if (request.type == ImageType::label) return labelImage(request, buffer, scene.labelColors);
    return colorImage(request, buffer);
}

std::shared_ptr<const Cameras::Upload> Cameras::uploaded(nlohmann::json document, const client::Monitor& monitor) {
    std::unique_lock lock(mutex_);
    const auto known = std::ranges::find_if(recent_, [&](const auto& upload) { return upload->document == document; });
    if (known != recent_.end()) {
        recent_.splice(recent_.begin(), recent_, known);
        return recent_.front();
    }
    lock.unlock();
    // From memory, so that no URI in the file is ever looked for on this machine.
    const std::string text = document.dump();
    const v1::FileRef file = connection_.upload(kSceneLabel, text, monitor);
    auto upload = std::make_shared<const Upload>(Upload{std::move(document), file, text.size()});

    lock.lock();
    size_t count = 1;
    size_t bytes = upload->bytes;
    recent_.remove_if(
        [&](const auto& old) { return ++count > kMostUploads || (bytes += old->bytes) > kMostUploadBytes; });
    recent_.push_front(upload);
    return upload;
}

v1::DumpManyRequest Cameras::stillFor(const Request& request, const PosedScene& scene, const v1::FileRef& file) const {
    v1::DumpManyRequest many;
    v1::View& view = *many.mutable_still()->mutable_view();
    if (request.type == ImageType::color) {
        view = look_;
        many.mutable_still()->set_frames(frames_);
        if (frames_ == 1) view.mutable_settings()->insert({"antialiasing", "fxaa"});  // TAA needs several
    } else {
        (*view.mutable_settings())["antialiasing"] = "none";
    }
    view.mutable_settings()->insert({client::kUpAxisSetting, "z"});
    *view.mutable_scene()->mutable_files()->mutable_document() = file;
    *view.mutable_edits() = scene.edits;
    *view.mutable_camera() = scene.camera;
    view.mutable_camera()->MergeFrom(request.camera);
    // A pinhole counts from the top left, so a larger picture only has more to the right and below.
    view.mutable_size()->set_width(std::max(request.width, kSmallestSide));
    view.mutable_size()->set_height(std::max(request.height, kSmallestSide));
    many.add_items();
    many.add_taps()->set_address(bufferFor(request.type, scene));
    many.set_brief(true);
    many.set_uncompressed(connection_.isLocal());
    return many;
}

client::Array Cameras::fetch(const v1::DumpManyRequest& still, const client::Monitor& monitor) {
    const auto passOnWarnings = [&](const v1::DumpResponse::Header& header) {
        for (const std::string& sentence : header.description().scene().warnings()) monitor.warn(sentence);
        for (const std::string& sentence : header.info().warnings()) monitor.warn(sentence);
    };
    client::Array buffer;
    connection_.dumpMany(still, {passOnWarnings, [&](client::Array array) { buffer = std::move(array); }}, monitor);
    return buffer;
}

}  // namespace farframe::drake
