#include "server/session/flow_control.h"

#include <algorithm>

namespace farframe::server {
namespace {

constexpr Seconds kLeastTolerance{0.025};
/// A delay that lasts this long may be no queue but a new route. One frame on an empty link tells.
constexpr Seconds kBaseDelayLifetime{4};
/// Headroom for the time that a frame spends in the encoder, and for jitter, which counts where frames are short.
constexpr double kWindowGain = 1.25;
constexpr Seconds kJitter{0.015};

}  // namespace

void FlowControl::sent(uint64_t number, double budgetShare, Time now) {
    unacknowledged_.push_back({number, now, budgetShare, unacknowledged_.empty()});
}

std::optional<LinkSample> FlowControl::acknowledge(uint64_t number, Seconds frameTime, Time now) {
    std::optional<SentFrame> frame;
    while (!unacknowledged_.empty() && unacknowledged_.front().number <= number) {
        frame = unacknowledged_.front();
        unacknowledged_.pop_front();
        recentDeliveries_.push_back(now);
    }
    if (!frame) return std::nullopt;

    const auto baseIsStale = [&] { return now - lateSince_ > kBaseDelayLifetime; };
    const Seconds delay = now - frame->sentAt;
    if (!baseDelay_ || delay < *baseDelay_ || (baseIsStale() && frame->alone)) baseDelay_ = delay;
    const Seconds tolerance = std::max(kLeastTolerance, (*baseDelay_ + frameTime) / 2);
    const double lateness = (delay - *baseDelay_) / tolerance;
    lateSince_ = lateness > 1 ? std::min(lateSince_, now) : kNever;

    const Seconds transit = std::min(delay * kWindowGain + kJitter, *baseDelay_ + tolerance);
    while (now - recentDeliveries_.front() > transit) recentDeliveries_.pop_front();
    window_ = baseIsStale() ? 1 : std::min(kLeastWindow + recentDeliveries_.size() - 1, kLargestWindow);
    return LinkSample{frame->sentAt, lateness, frame->budgetShare};
}

}  // namespace farframe::server
