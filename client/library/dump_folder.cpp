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

v1::Form formFor(v1::Form asked, DumpFormat format) {
    if (asked == v1::FORM_RAW && format != DumpFormat::npy)
        fail(grpc::INVALID_ARGUMENT, "Only NPY can hold raw texels; add --format npy.");
    return format == DumpFormat::png ? v1::FORM_PREVIEW : asked;
}

/// One dump on its way into its folder.
class DumpWriter {
public:
    DumpWriter(const std::string& folder, DumpIndex index)
        : pending_(folder, earlierDumpsFiles(folder)), index_(std::move(index)) {}

    void store(Array array) {
        const std::string file = fileNameOf(array.info.address(), index_.format);
        if (std::ranges::count(index_.buffers, file, &DumpIndex::Entry::file) > 0) return;
        index_.buffers.push_back({file, array.info});
        writers_.write(pending_.add(file), index_.format, std::move(array));
    }

    void commit(const Connection& connection, const v1::DumpResponse::Header& header) {
        writers_.finish();
        // The header's view has what the server added, such as a dump's default settings. A session's ID is not kept.
        v1::View& view = *index_.request.mutable_still()->mutable_view() = header.view();
        // A live session frames a whole clip and a still only one pose, so the camera is not left to the scene again.
        if (!index_.scripted) *view.mutable_camera() = header.info().camera().camera();
        index_.scenePath = connection.pathOf(view.scene().files().document());
        index_.environmentPath = connection.pathOf(view.environment());
        noteModels(connection, view.edits());
        if (index_.flowTo) noteModels(connection, index_.flowTo->edits());
        writeFile(pending_.add(kFrameJsonName), {formatFrameJson(index_, header)});
        pending_.commit();
    }

private:
    void noteModels(const Connection& connection, const v1::Edits& edits) {
        for (const auto& [slot, addition] : edits.additions()) {
            const v1::FileRef& model = addition.model().files().document();
            if (addition.model().has_files()) index_.modelPaths[model.sha256()] = connection.pathOf(model);
        }
    }

    PendingFolder pending_;
    ArrayWriters writers_;  // after the folder, so that they end before it is cleared away
    DumpIndex index_;
};

}  // namespace

v1::DumpResponse::Header saveDump(Connection& connection, v1::DumpRequest request, DumpFormat format,
                                  const std::string& folder, const Monitor& monitor) {
    request.set_form(formFor(request.form(), format));
    DumpWriter writer(folder, {.format = format, .request = request, .scripted = !request.has_session_id()});
    v1::DumpResponse::Header header;
    connection.dump(request,
                    {.onHeader = [&](const auto& received) { header = received; },
                     .onArray = [&](Array array) { writer.store(std::move(array)); }},
                    monitor);
    writer.commit(connection, header);
    return header;
}

void saveDumps(Connection& connection, v1::DumpManyRequest request, DumpFormat format, const DumpFolders& folders,
               const Monitor& monitor) {
    request.set_form(formFor(request.form(), format));
    request.set_brief(false);
    DumpIndex index{.format = format};
    index.request.mutable_still()->set_frames(request.still().frames());
    *index.request.mutable_taps() = request.taps();
    index.request.set_form(request.form());
    if (request.has_preview_size()) *index.request.mutable_preview_size() = request.preview_size();

    int item = 0;
    v1::DumpResponse::Header header;
    std::optional<DumpWriter> writer;
    const auto begin = [&](const v1::DumpResponse::Header& received) {
        header = received;
        if (request.motion_to_next())
            index.flowTo = item + 1 < request.items_size() ? request.items(item + 1) : request.following();
        writer.emplace(folders.folderOf(item), index);
    };
    const auto finish = [&] {
        writer->commit(connection, header);
        if (folders.onSaved) folders.onSaved(item, header);
        ++item;
    };
    connection.dumpMany(request, {begin, [&](Array array) { writer->store(std::move(array)); }, finish}, monitor);
}

}  // namespace farframe::client
