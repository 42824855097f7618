#pragma once

#include <deque>
#include <future>
#include <mutex>

#include "render/passes/indirect/probes/capture/capture.h"
#include "render/passes/indirect/probes/light/probe_conditions.h"
#include "render/scene/gpu/scene_layout.h"

namespace farframe::render {

/// The host's share of the work for some conditions.
struct TracedProbes {
    std::shared_ptr<const ProbeCapture> capture;  // null if there is nothing to capture
    std::shared_ptr<const gpu::Buffer> surfels;   // of LitSurfel, in the units of the sky's texels
};

/// A scene's probes under one sun and sky. The first frame to show them lights them, for all sessions.
class ProbeSet {
public:
    ProbeSet(ProbeConditions conditions, std::future<TracedProbes> traced)
        : conditions_(std::move(conditions)), traced_(std::move(traced)) {}

    const ProbeConditions& conditions() const { return conditions_; }
    bool isTraced() const { return traced_.wait_for(std::chrono::seconds(0)) == std::future_status::ready; }
    /// Waits until it is.
    const TracedProbes& traced() const { return traced_.get(); }

    /// Null until a frame has published it.
    std::shared_ptr<const gpu::Image> image(const std::string& name) const;
    void publish(const std::string& name, const std::shared_ptr<const gpu::Image>& image);

private:
    ProbeConditions conditions_;
    std::shared_future<TracedProbes> traced_;
    mutable std::mutex mutex_;
    std::map<std::string, std::shared_ptr<const gpu::Image>> images_;
};

/// One layout's probes, which it traces in the background.
class ProbeStore {
public:
    ProbeStore(std::shared_ptr<gpu::Device> device, const SceneLayout& layout)
        : device_(std::move(device)), layout_(layout) {}
    ~ProbeStore();
    ProbeStore(const ProbeStore&) = delete;
    ProbeStore& operator=(const ProbeStore&) = delete;

    /// One of the last few sets if its conditions are the same, or else a new one.
    std::shared_ptr<ProbeSet> find(const ProbeConditions& conditions);

private:
    using PendingCapture = std::shared_future<std::shared_ptr<const ProbeCapture>>;

    std::shared_ptr<gpu::Device> device_;
    const SceneLayout& layout_;
    std::stop_source stop_;
    std::mutex mutex_;
    uint capturedProbes_ = 0;
    PendingCapture capture_;
    std::deque<std::shared_ptr<ProbeSet>> sets_;  // the latest last
};

}  // namespace farframe::render
