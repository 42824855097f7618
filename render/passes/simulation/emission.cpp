#include "render/passes/simulation/emission.h"

#include <cmath>
#include <numbers>

namespace farframe::render {
namespace {

constexpr int kPathIntervals = 32;

/// The samples that the last frame took of an emitter's path.
struct KnownPath {
    const Clip* clip = nullptr;
    int64_t firstSample = 0;
    std::vector<vec3> samples;
};

/// SplitMix64's finaliser (Steele et al. 2014).
uint64_t scrambled(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
    return x ^ (x >> 31);
}

}  // namespace

Births bornBetween(double rate, double from, double to) {
    return {static_cast<int64_t>(std::floor(from * rate)) + 1, static_cast<int64_t>(std::floor(to * rate)) + 1};
}

vec4 birthRandoms(uint node, int64_t number) {
    const uint64_t bits = scrambled(scrambled(node + 1) + static_cast<uint64_t>(number));
    return vec4(bits & 0xFFFF, bits >> 16 & 0xFFFF, bits >> 32 & 0xFFFF, bits >> 48) / 65536.0F;
}

vec3 offsetOnDisc(const Emitter& emitter, vec4 randoms) {
    const float angle = 2 * std::numbers::pi_v<float> * randoms.y;
    return emitter.radius * std::sqrt(randoms.x) * vec3(std::cos(angle), 0, std::sin(angle));
}

EmitterPath::EmitterPath(const Frame& frame, uint node, double seconds)
    : interval_(seconds / kPathIntervals),
      firstSample_(static_cast<int64_t>(std::floor(frame.time / interval_)) - kPathIntervals) {
    const Clip* clip = frame.pose.clip();
    if (clip == nullptr || !frame.pose.canMove(node)) {
        samples_.emplace_back(frame.pose.worldFromNode(node)[3]);
        return;
    }
    auto& known = frame.graph.state<KnownPath>("emitter_path " + std::to_string(node));
    std::optional<ScenePose> pose;
    for (int64_t sample = firstSample_; sample <= firstSample_ + kPathIntervals + 1; ++sample) {
        const int64_t index = sample - known.firstSample;
        if (known.clip == clip && index >= 0 && index < std::ssize(known.samples)) {
            samples_.push_back(known.samples[index]);
            continue;
        }
        if (!pose) pose = frame.pose;
        // Before time 0, the clip is taken to have been looping already.
        const double time = static_cast<double>(sample) * interval_;
        pose->animate(clip, time < 0 && clip->duration > 0 ? glm::mod(time, clip->duration) : time);
        samples_.emplace_back(pose->worldFromNode(node)[3]);
    }
    known = {clip, firstSample_, samples_};
}

vec3 EmitterPath::at(double time) const {
    const size_t last = samples_.size() - 1;
    const double place = glm::clamp(time / interval_ - static_cast<double>(firstSample_), 0.0, double(last));
    const auto index = static_cast<size_t>(place);
    return glm::mix(samples_[index], samples_[std::min(index + 1, last)], glm::fract(place));
}

}  // namespace farframe::render
