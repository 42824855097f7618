#pragma once

#include "server/session/governor.h"
#include "server/session/schedule.h"
#include "server/session/subscription.h"

namespace farframe::server {

/// The scene's clock.
struct SceneClock {
    double seconds = 0;
    Time setAt;
    double speed = 0;

    double read(Time now) const { return seconds + speed * (now - setAt).count(); }
};

/// The sum of a session's inputs. It is a value: an input makes a new one, which is kept only if all of it is good.
struct SessionState {
    uint64_t sequence = 0;
    v1::View view;  // without its time
    SceneClock clock;
    bool frozen = false;
    std::shared_ptr<const Subscriptions> subscriptions;
    Assets assets;

    /// Checks what can be checked without a scene, and leaves `assets` as they are.
    SessionState after(const v1::Input& input, const Engine& engine, Time now) const;
    /// What `input`, which led here from `before`, asks of the next frames.
    Demand demandOf(const v1::Input& input, const SessionState& before) const;
    /// Whether the two have the same subscriptions, and views with the same structureOf.
    bool hasStructureOf(const SessionState& other) const;
    /// Whether the two have the same look: all that picks shaders within one scene.
    bool hasLookOf(const SessionState& other) const;
    /// With the look of an earlier state, and so with its sequence.
    SessionState withLookOf(const SessionState& earlier) const;

    /// The view to render at `now`, less what `adaptation` gives up of `steps`.
    v1::View viewAt(Time now, const Adaptation& adaptation, const std::vector<render::QualityStep>& steps) const;
};

}  // namespace farframe::server
