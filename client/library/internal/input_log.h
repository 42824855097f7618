#pragma once

#include <chrono>
#include <deque>
#include <optional>
#include <vector>

#include "farframe/v1/render_service.pb.h"

namespace farframe::client {

/// All that it takes to rebuild a session: the state that frames have confirmed, and the inputs since.
///
/// The two are kept apart because a new stream ends at a bad first input. So it starts with what is known to be good,
/// and the rest follows one by one, to be taken or rejected as it would have been.
class InputLog {
public:
    using Clock = std::chrono::steady_clock;

    explicit InputLog(const v1::Input& first);

    /// Returns the input's sequence number.
    uint64_t add(v1::Input input, Clock::time_point now);
    /// The first input of a new stream. Those that no frame has reflected count as unsent again.
    v1::Input restart();
    bool hasUnsent() const { return sentCount_ < pending_.size(); }
    v1::Input takeUnsent();

    void reject(uint64_t sequence);
    /// If the frame is the first to reflect its input, returns when that was added.
    std::optional<Clock::time_point> confirm(const v1::Frame& frame);

    /// What is left to do after a stream that had opened has broken off.
    struct Verdict {
        /// Inputs that are now forgotten, since their views or edits keep ending streams. The session can go on without
        /// them.
        std::vector<uint64_t> withdrawn;
        /// Another stream would only end the same way.
        bool hopeless = false;
    };
    /// Blames whatever the stream was sent and never showed. Once is chance, and twice is a pattern.
    Verdict noteBrokenStream();

    v1::View view() const;

private:
    struct Pending {
        v1::Input input;
        Clock::time_point added;
        int brokenStreams = 0;
    };

    v1::Input confirmed_;
    std::deque<Pending> pending_;
    size_t sentCount_ = 0;
    uint64_t lastSequence_ = 1;
    bool streamHasFrame_ = false;
    int framelessStreams_ = 0;  // in a row
};

}  // namespace farframe::client
