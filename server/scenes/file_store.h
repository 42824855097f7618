#pragma once

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "server/base/clock.h"
#include "server/base/crypto.h"
#include "server/base/file.h"

namespace farframe::server {

/// Uploaded files, each in `<folder>/v1/<owner>/<SHA-256>`. A file appears whole or not at all, and the least
/// recently used make room for new ones. Any number of threads and servers may share the folder.
class FileStore {
public:
    /// Keeps files from eviction, by this server or another, until it is destroyed or the process ends.
    class Lease {
    public:
        explicit Lease(const FileStore& store);

        void add(const std::string& hash);

    private:
        File locks_;
    };

    /// A file on its way in. Without `commit` it leaves nothing behind.
    class Upload {
    public:
        Upload(FileStore& store, const std::string& owner, const std::string& hash, uint64_t bytes);
        ~Upload();

        void append(std::string_view bytes);
        void commit();

    private:
        std::string hash_;
        std::string path_;
        std::string partPath_;
        uint64_t remaining_;
        Lease lease_;
        File file_;
        Sha256 content_;
    };

    FileStore(const std::string& folder, uint64_t capacity);

    /// Whether `owner` has the file, which then counts as just used.
    bool touch(const std::string& owner, const std::string& hash) const;
    /// The file must be leased.
    std::vector<std::byte> read(const std::string& owner, const std::string& hash) const;
    /// As of the last upload.
    uint64_t usedBytes() const;

private:
    std::string pathOf(const std::string& owner, const std::string& hash) const;
    File openLocks() const;
    File allocate(const std::string& path, uint64_t bytes);
    void sweep(uint64_t bytesToKeep);
    bool removeUnlessLeased(const std::string& path) const;

    std::string root_;
    uint64_t capacity_;
    mutable std::mutex mutex_;
    uint64_t used_ = 0;
    Time sweptAt_;
};

}  // namespace farframe::server
