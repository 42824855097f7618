#pragma once

#include <chrono>

namespace farframe::server {

using Seconds = std::chrono::duration<double>;
using Time = std::chrono::time_point<std::chrono::steady_clock, Seconds>;

// Finite, so that condition variables can turn them into nanoseconds.
constexpr Time kLongAgo{Seconds(-1e9)};
constexpr Time kNever{Seconds(4e9)};

inline Time currentTime() {
    return std::chrono::steady_clock::now();
}

inline float inMilliseconds(Seconds duration) {
    return static_cast<float>(duration.count() * 1000);
}

}  // namespace farframe::server
