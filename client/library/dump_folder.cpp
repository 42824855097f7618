#include "client/library/dump_folder.h"

#include <algorithm>
#include <filesystem>

#include "client/library/error.h"
#include "client/library/files.h"
#include "client/library/frame_json.h"
#include "client/library/pending_folder.h"
#include "client/library/text.h"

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

}  // namespace

v1::DumpResponse::Header saveDump(Connection& connection, v1::DumpRequest request, DumpFormat format,
                                  const std::string& folder, const Monitor& monitor) {
    if (request.form() == v1::FORM_RAW && format != DumpFormat::npy)
        fail(grpc::INVALID_ARGUMENT, "Only NPY can hold raw texels; add --format npy.");
    if (format == DumpFormat::png) request.set_form(v1::FORM_PREVIEW);

    PendingFolder pending(folder, earlierDumpsFiles(folder));
    DumpIndex index{.format = format, .request = request, .scripted = !request.has_session_id()};
    v1::DumpResponse::Header header;
    const auto store = [&](const Array& array) {
        const std::string file = fileNameOf(array.info.address(), format);
        if (std::ranges::count(index.buffers, file, &DumpIndex::Entry::file) > 0) return;
        writeArray(pending.add(file), format, array);
        index.buffers.push_back({file, array.info});
    };
    connection.dump(request, {.onHeader = [&](const auto& received) { header = received; }, .onArray = store}, monitor);

    // The header's view has what the server added, such as a dump's default settings. A session's ID is not kept.
    *index.request.mutable_still()->mutable_view() = header.view();
    index.scenePath = connection.pathOf(header.view().scene().files().document());
    index.environmentPath = connection.pathOf(header.view().environment());
    writeFile(pending.add(kFrameJsonName), {formatFrameJson(index, header)});
    pending.commit();
    return header;
}

}  // namespace farframe::client
