#pragma once

#include <atomic>
#include <cstdint>
#include <memory>

#include "server/base/failure.h"

namespace farframe::server {

/// Counts something of which there may be only so many at once.
class Quota {
    struct Release {
        void operator()(Quota* quota) const { --quota->used_; }
    };

public:
    using Slot = std::unique_ptr<Quota, Release>;

    /// `things` is a plural for the refusal, and `limit` the flag that sets `size`.
    Quota(const char* things, const char* limit, uint32_t size) : things_(things), limit_(limit), size_(size) {}

    /// Refuses at once if none is free.
    [[nodiscard]] Slot take() {
        uint32_t used = used_;
        do {
            if (used >= size_) {
                refuseOverLimit(limit_, "The server is at its limit of {} ({}); try again later", things_, size_);
            }
        } while (!used_.compare_exchange_weak(used, used + 1));
        return Slot(this);
    }

    uint32_t used() const { return used_; }

private:
    const char* things_;
    const char* limit_;
    uint32_t size_;
    std::atomic<uint32_t> used_ = 0;
};

}  // namespace farframe::server
