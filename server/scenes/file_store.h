#pragma once

#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>

#include "server/base/clock.h"
#include "server/base/crypto.h"
#include "server/base/file.h"

namespace farframe::server {

/// Uploaded files, each in `<folder>/v1/<owner>/<SHA-256>`, and the server's own, whose names go on with a suffix. A
/// file appears whole or not at all, and the least recently used make room for new ones. Any number of threads and
/// servers may share the folder.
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

    /// A file on its way in, with its space taken. Without `publish` it leaves nothing behind.
    class Draft {
    public:
        Draft(FileStore& store, const std::string& owner, const std::string& hash, std::string_view suffix,
              uint64_t bytes);
        ~Draft();

        const File& file() const { return file_; }
        void publish();

    private:
        std::string path_;
        std::string partPath_;
        Lease lease_;
        File file_;
    };

    /// A client's file, which is published only if it is what its header said.
    class Upload {
    public:
        Upload(FileStore& store, const std::string& owner, const std::string& hash, uint64_t bytes)
            : hash_(hash), remaining_(bytes), draft_(store, owner, hash, "", bytes) {}

        void append(std::string_view bytes);
        void commit();

    private:
        std::string hash_;
        uint64_t remaining_;
        Draft draft_;
        Sha256 content_;
    };

    FileStore(const std::string& folder, uint64_t capacity);

    /// Whether `owner` has the file, which then counts as just used.
    bool touch(const std::string& owner, const std::string& hash, std::string_view suffix = {}) const;
    /// For reading only. The file must be leased.
    File open(const std::string& owner, const std::string& hash, std::string_view suffix = {}) const;
    static void write(const File& file, std::string_view bytes);
    uint64_t capacity() const { return capacity_; }
    /// As of the last upload.
    uint64_t usedBytes() const;

private:
    std::string pathOf(const std::string& owner, const std::string& hash, std::string_view suffix) const;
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
