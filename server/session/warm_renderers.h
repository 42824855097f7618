#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "render/renderer.h"
#include "server/base/clock.h"

namespace farframe::server {

/// A renderer for stills, with its memory, its scene laid out, and its pure caches.
struct WarmRenderer {
    explicit WarmRenderer(std::shared_ptr<render::gpu::Device> device) : renderer(std::move(device)) {}

    render::Renderer renderer;
    std::string proven;  // the shape of the last request that it has rendered
};

/// Keeps the renderers of recent stills for a short while, for the next still of the same owner and kind.
class WarmRenderers {
public:
    explicit WarmRenderers(std::shared_ptr<render::gpu::Device> device);

    /// It comes back when it is let go, which must be before this ends.
    std::shared_ptr<WarmRenderer> lend(const std::string& key);
    /// Returns whether any was idle.
    bool dropIdle();

private:
    struct Idle {
        std::string key;
        std::unique_ptr<WarmRenderer> warm;
        Time since;
    };

    void takeBack(Idle idle);
    void expire(const std::stop_token& stop);

    std::shared_ptr<render::gpu::Device> device_;
    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::deque<Idle> idle_;  // the latest last
    std::jthread expiry_;
};

}  // namespace farframe::server
