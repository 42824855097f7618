#include "client/viewer/model/meter.h"

#include <algorithm>
#include <vector>

namespace farframe::viewer {

void Meter::record(Clock::time_point now, std::optional<double> latencyMs, size_t bytes, bool idle) {
    Sample sample{.latencyMs = latencyMs, .bytes = bytes};
    if (previous_) sample.intervalMs = std::chrono::duration<double, std::milli>(now - *previous_).count();
    previous_ = idle ? std::nullopt : std::optional(now);
    // An idle frame is a lossless still, which says nothing of the video.
    if (idle) return;
    history_.push_back(sample);
    if (history_.size() > kHistory) history_.pop_front();
}

Meter::Totals Meter::recentTotals() const {
    Totals totals;
    for (auto sample = history_.rbegin(); sample != history_.rend() && totals.seconds < 2; ++sample) {
        if (!sample->intervalMs) continue;
        totals.frames += 1;
        totals.seconds += *sample->intervalMs / 1000;
        totals.bytes += static_cast<double>(sample->bytes);
    }
    return totals;
}

double Meter::framesPerSecond() const {
    const Totals totals = recentTotals();
    return totals.seconds > 0 ? totals.frames / totals.seconds : 0;
}

double Meter::megabitsPerSecond() const {
    const Totals totals = recentTotals();
    return totals.seconds > 0 ? totals.bytes * 8e-6 / totals.seconds : 0;
}

double Meter::latencyMs() const {
    std::vector<double> recent;
    for (auto sample = history_.rbegin(); sample != history_.rend() && recent.size() < 15; ++sample) {
        if (sample->latencyMs) recent.push_back(*sample->latencyMs);
    }
    std::ranges::sort(recent);
    return recent.empty() ? 0 : recent[recent.size() / 2];
}

}  // namespace farframe::viewer
