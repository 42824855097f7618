#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>

#include "server/base/clock.h"

namespace farframe::server {

/// What one acknowledgement says about the link.
struct LinkSample {
    Time sentAt;
    /// The delay beyond the link's own, in units of what we tolerate: above 1, a queue is building.
    double lateness = 0;
    /// The frame's bits as a share of what its full bitrate allows.
    double budgetShare = 0;
};

/// Bounds the frames on their way to a client: two, plus as many as the link itself holds. Like BBR (Cardwell et
/// al. 2016), it takes that from the least delay and the rate of delivery, which a queue cannot inflate.
class FlowControl {
public:
    static constexpr size_t kLeastWindow = 2;
    static constexpr size_t kLargestWindow = 16;

    /// Whether to begin a frame while `unsent` others are being rendered or encoded.
    bool allowsFrame(size_t unsent) const { return unsent + unacknowledged_.size() < window_; }

    void sent(uint64_t number, double budgetShare, Time now);
    /// Nothing if it is no news. The longer a frame takes to make, the more delay goes unnoticed.
    std::optional<LinkSample> acknowledge(uint64_t number, Seconds frameTime, Time now);

    /// From sending a frame to its acknowledgement, with no queue between. 0 until it is known.
    Seconds baseDelay() const { return baseDelay_.value_or(Seconds(0)); }

private:
    struct SentFrame {
        uint64_t number;
        Time sentAt;
        double budgetShare;
        bool alone;  // nothing was ahead of it
    };

    std::deque<SentFrame> unacknowledged_;
    std::deque<Time> recentDeliveries_;
    std::optional<Seconds> baseDelay_;
    Time lateSince_ = kNever;
    size_t window_ = kLeastWindow;
};

}  // namespace farframe::server
