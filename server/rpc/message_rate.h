#pragma once

#include <algorithm>
#include <cstdint>

#include "server/base/clock.h"
#include "server/base/failure.h"

namespace farframe::server {

/// A token bucket. It holds a few seconds' worth, since a link that has stalled delivers all it held at once.
class MessageRate {
public:
    explicit MessageRate(uint32_t perSecond) : perSecond_(perSecond) {}

    /// Throws if this message is one too many.
    void count(Time now) {
        constexpr Seconds kBurst{5};
        paidUntil_ = std::max(paidUntil_, now) + Seconds(1.0 / perSecond_);
        if (paidUntil_ - now <= kBurst) return;
        refuseOverLimit("max-message-rate", "The client sent more than {} messages a second; send fewer", perSecond_);
    }

private:
    uint32_t perSecond_;
    Time paidUntil_ = kLongAgo;
};

}  // namespace farframe::server
