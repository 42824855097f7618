#include "client/viewer/model/pass_times.h"

#include <algorithm>
#include <cmath>

namespace farframe::viewer {

void PassTimes::record(const v1::Frame& frame, const v1::FrameLayout& layout) {
    constexpr float kSmoothing = 0.25F;
    atRest_ = frame.idle() || frame.frozen();
    const auto& measured = frame.info().pass_gpu_ms();
    for (int i = 0; i < std::min(measured.size(), layout.passes_size()); ++i) {
        Time& time = times_[layout.passes(i).name()];
        // A repeat only adds the passes that nothing had read before.
        if (frame.repeat_of() != 0 && time.newest > 0) continue;
        const bool startsOrStops = time.newest == 0 || measured[i] == 0;
        time = {measured[i], startsOrStops ? measured[i] : std::lerp(time.smoothed, measured[i], kSmoothing)};
    }
}

float PassTimes::milliseconds(const std::string& pass) const {
    const auto time = times_.find(pass);
    if (time == times_.end()) return 0;
    return atRest_ ? time->second.newest : time->second.smoothed;
}

}  // namespace farframe::viewer
