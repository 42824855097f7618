#pragma once

#include <cstddef>
#include <vector>

#include "server/session/flow_control.h"

namespace farframe::server {

/// What a frame gives up.
struct Adaptation {
    double bitrateScale = 1;
    double resolutionScale = 1;
    size_t qualitySteps = 0;

    bool operator==(const Adaptation&) const = default;
    /// Whether the two differ at most in how they are encoded.
    bool rendersAs(const Adaptation& other) const {
        return resolutionScale == other.resolutionScale && qualitySteps == other.qualitySteps;
    }
};

/// Decides what to give up so that latency stays low and the frame rate high, and when to take it back.
///
/// Late acknowledgements cost bitrate, and then resolution. Slow frames cost the pipeline's quality steps one by one,
/// and resolution before the late ones. It reads no clock: time comes in as an argument.
class Governor {
public:
    struct Goal {
        Seconds frameTime{1.0 / 30};
        size_t qualitySteps = 0;  // how many the pipeline has
        size_t lateSteps = 0;     // how many of those, the last, wait until the resolution is given up

        bool operator==(const Goal&) const = default;
    };

    /// A new frame time starts from full quality. With other steps, a busy session stays as far from the last of them.
    void setGoal(const Goal& goal);

    void frameAcknowledged(const LinkSample& sample, Time now);
    /// `used` is what the frame was rendered with.
    void frameRendered(Seconds frameTime, const Adaptation& used, Time now);

    Adaptation adaptation() const;

private:
    /// Frames in a row that point the same way.
    struct Streak {
        int count = 0;
        Time since;
        Seconds total{0};
        Seconds shortest = Seconds::max();

        void extend(bool holds, Seconds frameTime, Time now);
        bool lasted(Seconds duration, Time now) const;
    };

    /// One thing that was given up for frame time.
    struct Rung {
        Seconds frameTimeBefore;
        double saving = 1;  // the factor by which frames then got faster
        int framesSeen = 0;
    };

    struct Link {
        double bitrateScale = 1;
        size_t resolutionSteps = 0;
        double lateness = 0;  // of the last frame
        Time lateSince = kNever;
        Time cutAt = kLongAgo;
        Time drainedAt = kLongAgo;  // when the last frame from before the cut arrived
        Time sampledAt = kLongAgo;
        Time resizedAt = kLongAgo;
    };

    struct Ladder {
        std::vector<Rung> rungs;
        Streak slow;
        Streak fast;
        Time restoredAt = kLongAgo;
        int failedRestores = 0;
    };

    void shed(Time now);
    void restore(Time now);

    Goal goal_;
    Link link_;
    Ladder ladder_;
};

}  // namespace farframe::server
