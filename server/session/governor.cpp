#include "server/session/governor.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace farframe::server {
namespace {

constexpr std::array kResolutions{1.0, 0.75, 0.5};

/// Below these shares of the bitrate, fewer pixels look better than more blocks.
constexpr std::array kBitrateNeededFor{1.0 / 12, 1.0 / 32, 0.0};
constexpr double kResolutionHysteresis = 2.5;
constexpr double kLeastBitrateScale = 1.0 / 64;
constexpr double kAimedLateness = 0.7;
constexpr Seconds kHoldAfterCut{1};
constexpr Seconds kBitrateDoublingTime{1};
/// A new size brings a description and a keyframe. On a narrow link, the frames behind them are late for this long.
constexpr Seconds kResizeBurst{0.25};

/// One slow frame is a shader being compiled.
constexpr int kShortestStreak = 3;
constexpr Seconds kTimeToShed{0.3};
constexpr Seconds kTimeToRestore{2};
/// A step comes back only if frames would then still fit into this share of the goal.
constexpr double kRestoreHeadroom = 0.85;
/// Shedding again this soon shows that a restore was a mistake, and doubles the wait for the next.
constexpr Seconds kProbation{5};
constexpr int kMostDoublings = 5;
constexpr double kUsualSaving = 1.5;
constexpr double kLargestSaving = 2.5;

}  // namespace

void Governor::Streak::extend(bool holds, Seconds frameTime, Time now) {
    if (!holds || count == 0) *this = {.since = now - frameTime};
    if (!holds) return;
    ++count;
    total += frameTime;
    shortest = std::min(shortest, frameTime);
}

bool Governor::Streak::lasted(Seconds duration, Time now) const {
    return count >= kShortestStreak && now - since >= duration;
}

void Governor::setGoal(const Goal& goal) {
    if (goal == goal_) return;
    const size_t rungs = goal.frameTime == goal_.frameTime ? ladder_.rungs.size() : 0;
    ladder_ = {};
    if (rungs > 0 && rungs + goal.qualitySteps > goal_.qualitySteps) {
        const Rung untried{.saving = kUsualSaving, .framesSeen = kShortestStreak};
        ladder_.rungs.assign(rungs + goal.qualitySteps - goal_.qualitySteps, untried);
    }
    goal_ = goal;
}

void Governor::frameAcknowledged(const LinkSample& sample, Time now) {
    // A frame that was encoded before the last cut, or that queued behind one, says nothing of the cut's effect.
    if (sample.sentAt < link_.cutAt) link_.drainedAt = now;
    if (sample.sentAt < link_.drainedAt || sample.sentAt < link_.resizedAt + kResizeBurst) return;

    double& scale = link_.bitrateScale;
    // A hiccup delays the frames that are under way, each less than the last. A queue grows, or delays new ones too.
    const bool growing = link_.lateness > kAimedLateness && sample.lateness > link_.lateness;
    const bool queueing = sample.lateness > 1 && (growing || sample.sentAt > link_.lateSince);
    link_.lateness = sample.lateness;
    link_.lateSince = sample.lateness > 1 ? std::min(link_.lateSince, now) : kNever;
    if (queueing) {
        // Cut from what frames really take, which may be well under their budget.
        const double used = std::clamp(sample.budgetShare, scale / 4, scale);
        scale = std::max(used * std::max(kAimedLateness / sample.lateness, 0.1), kLeastBitrateScale);
        link_.cutAt = link_.drainedAt = now;
        link_.lateSince = kNever;
        link_.lateness = 0;
    } else if (sample.lateness < kAimedLateness && now - link_.cutAt > kHoldAfterCut) {
        const Seconds elapsed = std::min(now - link_.sampledAt, kBitrateDoublingTime / 2);
        // More warily as the delay grows, so as to overshoot the link's capacity by little.
        scale = std::min(scale * std::exp2(elapsed / kBitrateDoublingTime * (1 - sample.lateness)), 1.0);
    }
    link_.sampledAt = now;

    size_t steps = link_.resolutionSteps;
    while (scale < kBitrateNeededFor.at(steps)) ++steps;
    if (steps > 0 && scale > kBitrateNeededFor.at(steps - 1) * kResolutionHysteresis) --steps;
    if (std::exchange(link_.resolutionSteps, steps) != steps) link_.resizedAt = now;
}

void Governor::frameRendered(Seconds frameTime, const Adaptation& used, Time now) {
    if (!used.rendersAs(adaptation())) return;

    double saving = 1;
    if (!ladder_.rungs.empty()) {
        Rung& rung = ladder_.rungs.back();
        // Only the first frames tell, before the view has changed. They pay for new images and shaders, so take the
        // best.
        if (rung.framesSeen < kShortestStreak) {
            rung.saving = std::clamp(rung.frameTimeBefore / frameTime, rung.saving, kLargestSaving);
            ++rung.framesSeen;
        }
        saving = rung.saving;
    }
    ladder_.slow.extend(frameTime > goal_.frameTime, frameTime, now);
    ladder_.fast.extend(frameTime * saving < goal_.frameTime * kRestoreHeadroom, frameTime, now);

    if (ladder_.slow.lasted(kTimeToShed, now)) {
        shed(now);
    } else if (ladder_.fast.lasted(kTimeToRestore * (1 << ladder_.failedRestores), now)) {
        restore(now);
    }
}

Adaptation Governor::adaptation() const {
    const size_t rungs = ladder_.rungs.size();
    const size_t resolutionSteps =
        std::min(rungs - std::min(rungs, goal_.qualitySteps - goal_.lateSteps), kResolutions.size() - 1);
    return {link_.bitrateScale, kResolutions.at(std::max(resolutionSteps, link_.resolutionSteps)),
            rungs - resolutionSteps};
}

void Governor::shed(Time now) {
    const size_t mostRungs = goal_.qualitySteps + kResolutions.size() - 1;
    if (ladder_.rungs.size() == mostRungs) return;
    const bool undoesRestore = now - ladder_.restoredAt < kProbation;
    ladder_.failedRestores = undoesRestore ? std::min(ladder_.failedRestores + 1, kMostDoublings) : 0;
    // Trying each rung takes seconds when frames are slow, so those that cannot be enough are passed at once.
    ladder_.rungs.push_back({ladder_.slow.total / ladder_.slow.count});
    for (Seconds best = ladder_.slow.shortest / kLargestSaving;
         best > goal_.frameTime && ladder_.rungs.size() < mostRungs; best /= kLargestSaving)
        ladder_.rungs.push_back({best});
    ladder_.slow = ladder_.fast = {};
}

void Governor::restore(Time now) {
    if (ladder_.rungs.empty()) return;
    ladder_.rungs.pop_back();
    ladder_.restoredAt = now;
    ladder_.slow = ladder_.fast = {};
}

}  // namespace farframe::server
