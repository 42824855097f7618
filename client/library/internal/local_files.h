#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "client/library/monitor.h"

namespace farframe::client {

struct LocalFile {
    v1::FileRef reference;
    std::string path;  // absolute
    uint64_t bytes = 0;
};

v1::FileRef referenceTo(const std::string& label, std::string_view content);

/// The files on this machine that views refer to, by content hash.
class LocalFiles {
public:
    v1::FileRef add(const std::string& path, const Monitor& monitor);
    /// Adds a scene's file and all that it refers to.
    v1::SceneFiles addScene(const std::string& path, const Monitor& monitor);

    std::optional<LocalFile> find(const std::string& sha256) const;

private:
    mutable std::mutex mutex_;
    std::map<std::string, LocalFile> byHash_;
};

}  // namespace farframe::client
