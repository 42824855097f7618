#include "client/library/support/files.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "client/library/error.h"
#include "client/library/support/text.h"
#include "common/text_encoding.h"

namespace farframe::client {
namespace {

using OpenFile = std::unique_ptr<FILE, int (*)(FILE*)>;

[[noreturn]] void failToRead(const std::string& path, int error) {
    fail(error == ENOENT ? grpc::NOT_FOUND : grpc::INVALID_ARGUMENT, "Cannot read {} ({}); check the path.",
         quote(path), std::generic_category().message(error));
}

}  // namespace

void readInPieces(const std::string& path, const std::function<bool(std::string_view)>& take, uint64_t limit) {
    const OpenFile file(std::fopen(path.c_str(), "rbe"), std::fclose);
    if (!file) failToRead(path, errno);
    std::string piece(std::min<uint64_t>(limit, 1 << 20), '\0');
    while (limit > 0 && std::feof(file.get()) == 0) {
        const size_t count = std::fread(piece.data(), 1, std::min<uint64_t>(limit, piece.size()), file.get());
        if (std::ferror(file.get()) != 0) failToRead(path, errno);
        if (count > 0 && !take({piece.data(), count})) return;
        limit -= count;
    }
}

std::string readFile(const std::string& path, uint64_t limit) {
    std::string content;
    std::error_code error;
    if (const uint64_t size = std::filesystem::file_size(path, error); !error) content.reserve(std::min(size, limit));
    const auto append = [&](std::string_view piece) {
        content += piece;
        return true;
    };
    readInPieces(path, append, limit);
    return content;
}

std::string readText(const std::string& path, uint64_t limit) {
    try {
        return plainText(readFile(path, limit));
    } catch (const TextError& error) {
        fail(grpc::INVALID_ARGUMENT, "{} {}", quote(path), error.what());
    }
}

void writeFile(const std::string& path, std::initializer_list<std::string_view> parts) {
    OpenFile file(std::fopen(path.c_str(), "wbe"), std::fclose);
    if (!file) failToWrite(path, errno);
    for (const std::string_view part : parts) {
        if (std::fwrite(part.data(), 1, part.size(), file.get()) != part.size()) failToWrite(path, errno);
    }
    if (std::fclose(file.release()) != 0) failToWrite(path, errno);
}

void failToWrite(const std::string& path, int error) {
    const std::string cause = std::generic_category().message(error);
    if (error == ENOSPC || error == EDQUOT || error == EFBIG) {
        fail(grpc::RESOURCE_EXHAUSTED, "There is no room for {} ({}); free some space, or write elsewhere.",
             quote(std::filesystem::path(path).filename().string()), cause);
    }
    fail(grpc::INVALID_ARGUMENT, "Cannot write {} ({}); choose another place.", quote(path), cause);
}

PendingFile::PendingFile(std::string destination) : destination_(std::move(destination)) {
    namespace fs = std::filesystem;
    std::error_code error;
    const fs::file_status status = fs::status(destination_, error);
    if (destination_.empty() || (fs::exists(status) && !fs::is_regular_file(status)))
        fail(grpc::INVALID_ARGUMENT, "{} is not an ordinary file; choose another name.", quote(destination_));
    const fs::path folder = fs::absolute(destination_).parent_path();
    fs::create_directories(folder, error);
    path_ = folder / (".farframe-" + randomText(6));
    if (!OpenFile(std::fopen(path_.c_str(), "wxe"), std::fclose)) failToWrite(destination_, errno);
}

PendingFile::~PendingFile() {
    if (!path_.empty()) std::remove(path_.c_str());
}

void PendingFile::commit() {
    if (std::rename(path_.c_str(), destination_.c_str()) != 0) failToWrite(destination_, errno);
    path_.clear();
}

}  // namespace farframe::client
