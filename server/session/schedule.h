#pragma once

#include <cstdint>

#include "server/base/clock.h"

namespace farframe::server {

/// What one accepted input asks of the frames to come.
struct Demand {
    bool viewChanged = false;
    bool cut = false;
    bool keyframe = false;
    bool step = false;
    bool frozen = false;
    bool playing = false;
    /// Whether an idle frame would carry more than another: a lossless still, or what intervals have left out.
    bool wantsClosing = false;
};

struct FramePlan {
    uint64_t number = 0;
    bool repeat = false;   // show the last frame again
    bool idle = false;     // the last before the next input
    bool closing = false;  // an idle frame that no input asked for: the last one again, at its best
    bool moving = false;   // the governor may trade its quality for speed
    bool cut = false;
    bool keyframe = false;
};

/// Decides when a session makes a frame, and of what kind. It reads no clock: time comes in as an argument.
///
/// An input gets a frame at once, and a running clock sixty a second. Otherwise the view comes to rest: after a
/// short wait, so that the device is free should the client go on, frames follow at full quality until the picture
/// has converged, and a closing one ends them. A frozen session gets that only if it wants it, so that stepping
/// gives exactly one frame an input.
class Schedule {
public:
    static constexpr Seconds kFramePeriod{1.0 / 60};
    static constexpr Seconds kTimeToRest{0.2};
    static constexpr Seconds kKeyframePeriod{0.5};

    void request(const Demand& demand);
    /// The same view again, since the renderer has changed.
    void refresh();

    /// When to begin the next frame; kNever while there is nothing to show.
    Time due() const;
    FramePlan begin(Time now);
    /// The frame just begun could not be made, and its number is free again.
    void abandon(const FramePlan& plan);
    /// `settled` says that it had converged at full quality, and `seenAt` is when the client could have answered it.
    void finish(const FramePlan& plan, bool settled, Time seenAt);

    bool idle() const { return idle_; }
    uint64_t finishedCount() const { return finished_; }

private:
    Demand demand_;  // since the last frame began
    bool unanswered_ = false;
    bool moving_ = false;
    bool settled_ = false;
    bool idle_ = true;
    uint64_t begun_ = 0;
    uint64_t finished_ = 0;
    uint64_t lastAnswer_ = 0;
    Time begunAt_ = kLongAgo;
    Time keyframeAt_ = kLongAgo;
    Time restAt_ = kNever;
};

}  // namespace farframe::server
