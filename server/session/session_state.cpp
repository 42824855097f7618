#include "server/session/session_state.h"

#include <algorithm>

#include "server/messages/edits.h"
#include "server/messages/from_proto.h"
#include "server/messages/to_proto.h"

namespace farframe::server {
namespace {

v1::View lookOf(const v1::View& view) {
    v1::View look;
    look.set_pipeline(view.pipeline());
    *look.mutable_settings() = view.settings();
    return look;
}

bool seeks(const v1::Input& input) {
    return (input.has_playback() ? input.playback() : input.view().playback()).has_time_seconds();
}

void scaleResolution(v1::View& view, double scale) {
    const uvec2 full = frameSizeOf(view);
    const uvec2 scaled = scaledSize(full, scale);
    *view.mutable_size() = toProto(scaled);
    if (!view.camera().has_pinhole()) return;

    const render::dvec2 ratio = render::dvec2(scaled) / render::dvec2(full);
    v1::Pinhole& pinhole = *view.mutable_camera()->mutable_pinhole();
    pinhole.set_fx(pinhole.fx() * ratio.x);
    pinhole.set_cx(pinhole.cx() * ratio.x);
    pinhole.set_fy(pinhole.fy() * ratio.y);
    pinhole.set_cy(pinhole.cy() * ratio.y);
}

}  // namespace

SessionState SessionState::after(const v1::Input& input, const Engine& engine, Time now) const {
    SessionState next = *this;
    next.sequence = input.sequence();
    if (input.has_view()) next.view = input.view();
    if (input.has_camera()) *next.view.mutable_camera() = input.camera();
    if (input.has_size()) *next.view.mutable_size() = input.size();
    if (input.has_playback()) *next.view.mutable_playback() = input.playback();
    if (input.has_settings()) *next.view.mutable_settings() = input.settings().values();
    if (input.has_edits()) applyChanges(*next.view.mutable_edits(), input.edits());
    if (input.has_frozen()) next.frozen = input.frozen();
    checkView(next.view, engine.limits);

    if (input.has_subscriptions()) {
        next.subscriptions = std::make_shared<Subscriptions>(toSubscriptions(input.subscriptions(), engine));
    } else if (!subscriptions) {
        next.subscriptions = std::make_shared<Subscriptions>(defaultSubscriptions(engine));
    }

    v1::Playback& playback = *next.view.mutable_playback();
    const double stride = next.frozen && input.step() ? playback.speed() * Schedule::kFramePeriod.count() : 0;
    const double speed = next.frozen ? 0 : playback.speed();
    // Any other input leaves it alone, or a freeze could not go back to the frame that it holds.
    if (seeks(input) || stride != 0 || speed != clock.speed)
        next.clock = {seeks(input) ? playback.time_seconds() : clock.read(now) + stride, now, speed};
    playback.clear_time_seconds();
    return next;
}

Demand SessionState::demandOf(const v1::Input& input, const SessionState& before) const {
    const auto wantsClosing = [](const Subscription& subscription) {
        return subscription.interval > Seconds(0) || (subscription.video && subscription.video->losslessStill);
    };
    return {.viewChanged = before.clock.speed != 0 || clock.seconds != before.clock.seconds ||
                           fingerprint(view) != fingerprint(before.view),
            .cut = input.cut(),
            .keyframe = input.keyframe(),
            .step = input.step(),
            .frozen = frozen,
            .playing = clock.speed != 0,
            .wantsClosing = std::ranges::any_of(*subscriptions, wantsClosing)};
}

bool SessionState::hasStructureOf(const SessionState& other) const {
    return subscriptions == other.subscriptions && structureOf(view) == structureOf(other.view);
}

bool SessionState::hasLookOf(const SessionState& other) const {
    return subscriptions == other.subscriptions && fingerprint(lookOf(view)) == fingerprint(lookOf(other.view));
}

SessionState SessionState::withLookOf(const SessionState& earlier) const {
    SessionState state = *this;
    state.sequence = earlier.sequence;
    state.subscriptions = earlier.subscriptions;
    state.view.set_pipeline(earlier.view.pipeline());
    *state.view.mutable_settings() = earlier.view.settings();
    return state;
}

v1::View SessionState::viewAt(Time now, const Adaptation& adaptation,
                              const std::vector<render::QualityStep>& steps) const {
    v1::View result = view;
    result.mutable_playback()->set_time_seconds(clock.read(now));
    for (size_t i = 0; i < std::min(adaptation.qualitySteps, steps.size()); ++i) {
        for (const auto& [name, value] : steps[i].settings) (*result.mutable_settings())[name] = value;
    }
    if (adaptation.resolutionScale != 1) scaleResolution(result, adaptation.resolutionScale);
    return result;
}

}  // namespace farframe::server
