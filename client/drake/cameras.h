#pragma once

#include <list>
#include <memory>
#include <mutex>

#include "client/drake/images.h"
#include "client/library/connection.h"

namespace farframe::drake {

/// Answers Drake's requests from a server. An image depends on its request alone: what is remembered only saves
/// hashing and uploading. May be used from any thread.
class Cameras {
public:
    /// `look` has the pipeline, settings and environment of colour images, which gather `frames` frames.
    Cameras(client::Connection& connection, v1::View look, uint32_t frames);

    Image render(const Request& request, const client::Monitor& monitor);

private:
    struct Upload {
        nlohmann::json document;
        v1::FileRef file;
        size_t bytes = 0;
    };

    std::shared_ptr<const Upload> uploaded(nlohmann::json document, const client::Monitor& monitor);
    v1::DumpManyRequest stillFor(const Request& request, const PosedScene& scene, const v1::FileRef& file) const;
    client::Array fetch(const v1::DumpManyRequest& still, const client::Monitor& monitor);

    client::Connection& connection_;
    const v1::View look_;
    const uint32_t frames_;
    std::mutex mutex_;
    std::list<std::shared_ptr<const Upload>> recent_;  // the newest first
};

}  // namespace farframe::drake
