#include "client/library/internal/input_log.h"

#include <algorithm>

#include "client/library/edits.h"

namespace farframe::client {
namespace {

/// What the server does with an input, to a state that holds only a view, subscriptions and `frozen`.
void applyInput(v1::Input& state, const v1::Input& input) {
    v1::View& view = *state.mutable_view();
    const v1::Playback before = view.playback();
    if (input.has_view()) view = input.view();
    if (input.has_camera()) *view.mutable_camera() = input.camera();
    if (input.has_size()) *view.mutable_size() = input.size();
    if (input.has_playback()) *view.mutable_playback() = input.playback();
    if (input.has_settings()) *view.mutable_settings() = input.settings().values();
    if (input.has_edits()) applyEdits(*view.mutable_edits(), input.edits());
    if (before.has_time_seconds() && !view.playback().has_time_seconds())
        view.mutable_playback()->set_time_seconds(before.time_seconds());
    if (input.has_subscriptions()) *state.mutable_subscriptions() = input.subscriptions();
    if (input.has_frozen()) state.set_frozen(input.frozen());
    state.set_sequence(input.sequence());
}

/// Whether it changes the camera or nodes, and nothing else.
bool onlyMoves(v1::Input input) {
    const v1::Edits& edits = input.edits();
    if (!input.has_camera() && edits.nodes().empty()) return false;
    if (!edits.additions().empty() || !edits.materials().empty() || !edits.lights().empty()) return false;
    input.clear_camera();
    input.clear_edits();
    input.clear_sequence();
    return input.ByteSizeLong() == 0;
}

/// Whether nothing of the older move would be left after the newer.
bool overtakes(const v1::Input& newer, const v1::Input& older) {
    const auto movedAgain = [&](const auto& entry) { return newer.edits().nodes().contains(entry.first); };
    const auto& moved = older.edits().nodes();
    return onlyMoves(newer) && onlyMoves(older) && (newer.has_camera() || !older.has_camera()) &&
           std::all_of(moved.begin(), moved.end(), movedAgain);
}

}  // namespace

InputLog::InputLog(const v1::Input& first) {
    applyInput(confirmed_, first);
    confirmed_.set_sequence(lastSequence_);
}

uint64_t InputLog::add(v1::Input input, Clock::time_point now) {
    // The newest move wins here too, so that a stalled link does not pile up a mouse's movements.
    if (hasUnsent() && overtakes(input, pending_.back().input)) pending_.pop_back();
    input.set_sequence(++lastSequence_);
    pending_.push_back({std::move(input), now});
    return lastSequence_;
}

v1::Input InputLog::restart() {
    sentCount_ = 0;
    streamHasFrame_ = false;
    for (size_t i = pending_.size(); i-- > 1;) {
        if (overtakes(pending_[i].input, pending_[i - 1].input))
            pending_.erase(pending_.begin() + static_cast<ptrdiff_t>(i) - 1);
    }
    return confirmed_;
}

v1::Input InputLog::takeUnsent() {
    return pending_[sentCount_++].input;
}

void InputLog::reject(uint64_t sequence) {
    const auto sentEnd = pending_.begin() + static_cast<ptrdiff_t>(sentCount_);
    const auto found = std::find_if(pending_.begin(), sentEnd,
                                    [&](const Pending& entry) { return entry.input.sequence() == sequence; });
    if (found == sentEnd) return;
    pending_.erase(found);
    --sentCount_;
}

std::optional<InputLog::Clock::time_point> InputLog::confirm(const v1::Frame& frame) {
    streamHasFrame_ = true;
    std::optional<Clock::time_point> added;
    for (; sentCount_ > 0 && pending_.front().input.sequence() <= frame.input_sequence(); --sentCount_) {
        applyInput(confirmed_, pending_.front().input);
        added = pending_.front().added;
        pending_.pop_front();
    }
    // A repeated frame's time is older than a seek that waits for the thaw.
    if (frame.repeat_of() == 0)
        confirmed_.mutable_view()->mutable_playback()->set_time_seconds(frame.info().time_seconds());
    return added;
}

InputLog::Verdict InputLog::noteBrokenStream() {
    framelessStreams_ = streamHasFrame_ ? 0 : framelessStreams_ + 1;
    for (size_t i = 0; i < sentCount_; ++i) ++pending_[i].brokenStreams;
    sentCount_ = 0;
    if (framelessStreams_ >= 2) return {.hopeless = true};

    // While the view moves, a move is always on its way, so its first break says nothing.
    const auto guilty = [](const Pending& entry) { return entry.brokenStreams >= (onlyMoves(entry.input) ? 3 : 2); };
    Verdict verdict;
    std::erase_if(pending_, [&](const Pending& entry) {
        if (!guilty(entry) || !(entry.input.has_view() || entry.input.has_edits())) return false;
        verdict.withdrawn.push_back(entry.input.sequence());
        return true;
    });
    verdict.hopeless = verdict.withdrawn.empty() && std::ranges::any_of(pending_, guilty);
    return verdict;
}

v1::View InputLog::view() const {
    v1::Input state = confirmed_;
    for (const Pending& entry : pending_) applyInput(state, entry.input);
    return state.view();
}

}  // namespace farframe::client
