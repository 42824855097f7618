#include "client/library/dump_folder.h"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <future>
#include <thread>

#include "client/library/error.h"
#include "client/library/internal/pending_folder.h"
#include "client/library/support/files.h"
#include "client/library/support/frame_json.h"
#include "client/library/support/text.h"

namespace farframe::client {
namespace {

std::vector<std::string> earlierDumpsFiles(const std::string& folder) {
    const std::filesystem::path path = std::filesystem::path(folder) / kFrameJsonName;
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error)) return {};
    std::vector<std::string> files = {kFrameJsonName};
    try {
        for (const DumpIndex::Entry& entry : readFrameJson(path).buffers) files.push_back(entry.file);
    } catch (const Error&) {
        fail(grpc::ALREADY_EXISTS, "{} is in the way, and no earlier dump's; move it, or choose another folder.",
             quote(path.string()));
    }
    return files;
}

/// Encodes and writes a few arrays at a time, while the next ones arrive.
class ArrayWriters {
public:
    void write(std::string path, DumpFormat format, Array array) {
        waitUntilAtMost(std::clamp(std::thread::hardware_concurrency(), 1U, kMostWriters) - 1);
        // The future keeps its function until it is asked, but the array should go as soon as it is written.
        auto write = [path = std::move(path), format, array = std::move(array)]() mutable {
            writeArray(path, format, Array(std::move(array)));
        };
        writes_.push_back(std::async(std::launch::async, std::move(write)));
    }

    void finish() { waitUntilAtMost(0); }

private:
    static constexpr unsigned kMostWriters = 4;

    void waitUntilAtMost(size_t count) {
        for (; writes_.size() > count; writes_.pop_front()) writes_.front().get();
    }

    std::deque<std::future<void>> writes_;
};

}  // namespace

v1::DumpResponse::Header saveDump(Connection& connection, v1::DumpRequest request, DumpFormat format,
                                  const std::string& folder, const Monitor& monitor) {
    if (request.form() == v1::FORM_RAW && format != DumpFormat::npy)
        fail(grpc::INVALID_ARGUMENT, "Only NPY can hold raw texels; add --format npy.");
    if (format == DumpFormat::png) request.set_form(v1::FORM_PREVIEW);

    PendingFolder pending(folder, earlierDumpsFiles(folder));
    ArrayWriters writers;  // after the folder, so that they end before it is cleared away
    DumpIndex index{.format = format, .request = request, .scripted = !request.has_session_id()};
    v1::DumpResponse::Header header;
    const auto store = [&](Array array) {
        const std::string file = fileNameOf(array.info.address(), format);
        if (std::ranges::count(index.buffers, file, &DumpIndex::Entry::file) > 0) return;
        index.buffers.push_back({file, array.info});
        writers.write(pending.add(file), format, std::move(array));
    };
    connection.dump(request, {.onHeader = [&](const auto& received) { header = received; }, .onArray = store}, monitor);
    writers.finish();

    // The header's view has what the server added, such as a dump's default settings. A session's ID is not kept.
    *index.request.mutable_still()->mutable_view() = header.view();
    // A live session frames a whole clip and a still only one pose, so the camera is not left to the scene again.
    if (!index.scripted)
        *index.request.mutable_still()->mutable_view()->mutable_camera() = header.info().camera().camera();
    index.scenePath = connection.pathOf(header.view().scene().files().document());
    index.environmentPath = connection.pathOf(header.view().environment());
    writeFile(pending.add(kFrameJsonName), {formatFrameJson(index, header)});
    pending.commit();
    return header;
}

}  // namespace farframe::client
