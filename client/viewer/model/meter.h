#pragma once

#include <chrono>
#include <deque>
#include <optional>

namespace farframe::viewer {

using Clock = std::chrono::steady_clock;

/// The rates of a stream, over its last few seconds of motion. The time that it spends idle does not count.
class Meter {
public:
    struct Sample {
        /// Since the frame before. Unset after a rest.
        std::optional<double> intervalMs;
        std::optional<double> latencyMs;
        size_t bytes = 0;
    };

    void record(Clock::time_point now, std::optional<double> latencyMs, size_t bytes, bool idle);

    /// Each is 0 until there is something to measure.
    double framesPerSecond() const;
    double megabitsPerSecond() const;
    /// The median.
    double latencyMs() const;

    /// Oldest first.
    const std::deque<Sample>& history() const { return history_; }
    static constexpr size_t kHistory = 120;

private:
    struct Totals {
        double frames = 0, seconds = 0, bytes = 0;
    };
    Totals recentTotals() const;

    std::deque<Sample> history_;
    std::optional<Clock::time_point> previous_;
};

}  // namespace farframe::viewer
