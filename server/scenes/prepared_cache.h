#pragma once

#include <future>
#include <optional>

#include "render/base/mapped_file.h"
#include "render/scene/derived_cache.h"
#include "server/scenes/file_store.h"

namespace farframe::server {

/// What was made from an owner's files, kept beside them in the store. An entry is its content, then a hash of that
/// and of its name. The name covers the programs that made it, so a stale or damaged entry is never found.
class PreparedCache {
public:
    struct Entry {
        std::shared_ptr<const render::MappedFile> file;  // which is not evicted while this is held
        std::span<const std::byte> content;
        std::string sha256;  // of the content
    };

    /// An entry on its way in. One that the store has no room for is held in memory, and not kept.
    class Writer {
    public:
        Writer(const PreparedCache& cache, const std::string& owner, const std::string& key, uint64_t bytes);

        void append(std::span<const std::byte> bytes);
        Entry finish();

    private:
        const File& file() const { return draft_ ? draft_->file() : memory_; }

        std::string name_;
        std::shared_ptr<FileStore::Lease> lease_;
        std::optional<FileStore::Draft> draft_;
        File memory_;
        Sha256 content_;
    };

    PreparedCache(FileStore& store, const std::string& importerProgram);

    std::optional<Entry> find(const std::string& owner, const std::string& key) const;
    /// For what passes work out about the scene with that hash. It must not outlive this.
    std::shared_ptr<const render::DerivedCache> derivedFrom(const std::string& owner, const std::string& sha256) const;

private:
    std::string nameOf(const std::string& key) const;

    FileStore* store_;
    std::shared_future<std::string> version_;
};

}  // namespace farframe::server
