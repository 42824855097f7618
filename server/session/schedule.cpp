#include "server/session/schedule.h"

#include <algorithm>
#include <utility>

namespace farframe::server {

void Schedule::request(const Demand& demand) {
    demand_.cut |= demand.cut;
    demand_.keyframe |= demand.keyframe;
    demand_.step |= demand.step;
    demand_.frozen = demand.frozen;
    demand_.playing = demand.playing && !demand.frozen;
    demand_.wantsClosing = demand.wantsClosing;
    moving_ = !demand.frozen && (moving_ || demand.viewChanged || demand.playing);
    unanswered_ = true;
    idle_ = false;
}

void Schedule::refresh() {
    if (begun_ == 0) return;
    unanswered_ = true;
    idle_ = false;
}

Time Schedule::due() const {
    if (unanswered_) return demand_.keyframe ? keyframeAt_ + kKeyframePeriod : kLongAgo;
    if (idle_) return kNever;
    if (demand_.playing) return begunAt_ + kFramePeriod;
    if (settled_ && finished_ != begun_) return kNever;
    return std::max(restAt_, begunAt_ + kFramePeriod);
}

FramePlan Schedule::begin(Time now) {
    const bool resting = !unanswered_ && !demand_.playing;
    const bool holding = demand_.frozen && !demand_.step && begun_ > 0;
    moving_ = moving_ && !resting;
    const bool closing = resting && (settled_ || holding);
    idle_ = closing || (demand_.frozen && !demand_.wantsClosing);

    FramePlan plan{
        .number = ++begun_, .repeat = closing || holding, .idle = idle_, .closing = closing, .moving = moving_};
    plan.cut = !plan.repeat && std::exchange(demand_.cut, false);
    plan.keyframe = std::exchange(demand_.keyframe, false);
    demand_.step = false;

    if (std::exchange(unanswered_, false)) {
        lastAnswer_ = plan.number;
        restAt_ = kNever;
    }
    if (plan.keyframe) keyframeAt_ = now;
    // Counting from when it was due keeps the rate from sagging by each wake-up's delay.
    begunAt_ = std::clamp(begunAt_ + kFramePeriod, now - kFramePeriod / 2, now);
    return plan;
}

void Schedule::abandon(const FramePlan& plan) {
    --begun_;
    demand_.keyframe |= plan.keyframe;
}

void Schedule::finish(const FramePlan& plan, bool settled, Time seenAt) {
    finished_ = plan.number;
    settled_ = settled;
    if (plan.number == lastAnswer_) restAt_ = seenAt + kTimeToRest;
}

}  // namespace farframe::server
