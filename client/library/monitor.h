#pragma once

#include <functional>
#include <stop_token>
#include <string>

#include "farframe/v1/scene.pb.h"

namespace farframe::client {

/// Follows a blocking call, and can end it. Every part is optional. Callbacks run on the calling thread.
struct Monitor {
    std::function<void(const v1::Progress&)> onProgress;
    /// Trouble found on this machine, such as a texture that is missing. The server's warnings are in SceneInfo.
    std::function<void(const std::string&)> onWarning;
    /// A request to stop makes the call throw an Error with the code CANCELLED.
    std::stop_token stop;

    /// Reports progress, or throws if a stop was requested.
    void progress(const std::string& stage, uint64_t done, uint64_t total) const;
    void warn(const std::string& sentence) const;
};

}  // namespace farframe::client
