#include "client/library/internal/local_files.h"

#include <openssl/evp.h>

#include <array>
#include <filesystem>
#include <memory>

#include "client/library/error.h"
#include "client/library/internal/scene_resources.h"
#include "client/library/support/files.h"
#include "client/library/support/text.h"

namespace farframe::client {

v1::FileRef referenceTo(const std::string& label, std::string_view content) {
    std::array<uint8_t, 32> digest{};
    EVP_Digest(content.data(), content.size(), digest.data(), nullptr, EVP_sha256(), nullptr);
    v1::FileRef file;
    file.set_name(printable(label));
    file.set_sha256(hexadecimal(digest));
    return file;
}

v1::FileRef LocalFiles::add(const std::string& path, const Monitor& monitor) {
    namespace fs = std::filesystem;
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (!fs::exists(status)) fail(grpc::NOT_FOUND, "There is no file {}; check the path.", quote(path));
    if (!fs::is_regular_file(status)) {
        fail(grpc::INVALID_ARGUMENT, "{} is {}; name a file.", quote(path),
             fs::is_directory(status) ? "a folder" : "a device or a pipe");
    }

    LocalFile file{.path = fs::canonical(fs::absolute(path).parent_path()) / fs::path(path).filename()};
    file.reference.set_name(printable(fs::path(path).filename().string()));
    const uint64_t size = fs::file_size(path, error);
    const std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> hash(EVP_MD_CTX_new(), EVP_MD_CTX_free);
    EVP_DigestInit(hash.get(), EVP_sha256());
    const auto digestPiece = [&](std::string_view piece) {
        monitor.progress("reading " + file.reference.name(), file.bytes += piece.size(), size);
        return EVP_DigestUpdate(hash.get(), piece.data(), piece.size()) == 1;
    };
    readInPieces(path, digestPiece, size);
    std::array<uint8_t, 32> digest{};
    EVP_DigestFinal(hash.get(), digest.data(), nullptr);
    file.reference.set_sha256(hexadecimal(digest));

    const std::scoped_lock lock(mutex_);
    byHash_[file.reference.sha256()] = file;
    return file.reference;
}

v1::SceneFiles LocalFiles::addScene(const std::string& path, const Monitor& monitor) {
    v1::SceneFiles scene;
    *scene.mutable_document() = add(path, monitor);
    std::map<std::string, v1::FileRef> byPath;
    for (const auto& [uri, resource] : findSceneResources(path, monitor)) {
        if (!byPath.contains(resource)) byPath[resource] = add(resource, monitor);
        (*scene.mutable_resources())[uri] = byPath[resource];
    }
    return scene;
}

std::optional<LocalFile> LocalFiles::find(const std::string& sha256) const {
    const std::scoped_lock lock(mutex_);
    const auto found = byHash_.find(sha256);
    return found == byHash_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace farframe::client
