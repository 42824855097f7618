#include "render/passes/indirect/probes/light/probe_store.h"

#include <algorithm>
#include <utility>

#include "render/base/memory.h"
#include "render/gpu/uploader.h"

namespace farframe::render {
namespace {

constexpr size_t kProbeSetsKept = 4;

TracedProbes traceSuns(const std::shared_ptr<gpu::Device>& device, const std::shared_ptr<const ProbeCapture>& capture,
                       const ProbeConditions& conditions) {
    if (!capture) return {};
    const float scale = 1 / conditions.sky.scale;
    std::vector<LitSurfel> surfels = litBySuns(capture->surfels, conditions.suns, scale, *capture->tracer);
    for (LitSurfel& surfel : surfels) {
        // Only what is unlit reflects nothing at all.
        if (surfel.albedo == vec3(0)) surfel.radiance *= conditions.unlitRadiance;
    }
    gpu::Uploader uploader(device);
    TracedProbes traced{capture, uploader.buffer(surfels)};
    uploader.finish();
    return traced;
}

}  // namespace

std::shared_ptr<const gpu::Image> ProbeSet::image(const std::string& name) const {
    const std::scoped_lock lock(mutex_);
    const auto found = images_.find(name);
    return found != images_.end() ? found->second : nullptr;
}

void ProbeSet::publish(const std::string& name, const std::shared_ptr<const gpu::Image>& image) {
    const std::scoped_lock lock(mutex_);
    images_.try_emplace(name, image);
}

ProbeStore::~ProbeStore() {
    // Captures read the layout, which ends with this store.
    stop_.request_stop();
    if (capture_.valid()) capture_.wait();
}

std::shared_ptr<ProbeSet> ProbeStore::find(const ProbeConditions& conditions) {
    const std::scoped_lock lock(mutex_);
    const auto known = std::ranges::find(sets_, conditions, &ProbeSet::conditions);
    if (known != sets_.end()) return *known;

    if (std::exchange(capturedProbes_, conditions.probes) != conditions.probes) {
        // One capture runs at a time, so waiting for the last waits for all.
        capture_ = std::async(std::launch::async, [this, earlier = capture_, probes = conditions.probes]() mutable {
            if (earlier.valid()) std::exchange(earlier, {}).wait();
            auto capture = captureProbes(device_, layout_, probes, stop_.get_token());
            returnFreedPages();
            return capture;
        });
    }
    auto traced = std::async(std::launch::async, [device = device_, capture = capture_, conditions] {
        return traceSuns(device, capture.get(), conditions);
    });
    if (sets_.size() >= kProbeSetsKept && sets_.front()->isTraced()) sets_.pop_front();
    return sets_.emplace_back(std::make_shared<ProbeSet>(conditions, std::move(traced)));
}

}  // namespace farframe::render
