#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>

#include "client/cli/commands.h"
#include "client/library/live_session.h"

namespace farframe::cli {

/// Carries a session's frames, without their pictures, from its thread to a command's.
class FrameQueue {
public:
    using Clock = std::chrono::steady_clock;

    struct Arrival {
        client::LiveFrame frame;
        Clock::time_point time;
    };

    explicit FrameQueue(Console& console) : console_(console) {}

    /// For a session that this outlives.
    client::SessionListener listener();

    /// Waits for a frame. Empty if the session has ended in good order, or on Ctrl-C. Throws if it has failed, has had
    /// an input rejected, or stays interrupted for long.
    std::optional<Arrival> tryNext();
    /// The same, but throws in place of being empty.
    Arrival next();
    /// Returns false if the time runs out with the session running and no frame to take.
    bool waitFor(Clock::duration time);

private:
    void change(const std::function<void()>& apply);

    Console& console_;
    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::deque<Arrival> arrivals_;
    std::optional<client::Error> ending_;
    std::optional<client::Error> interruption_;
};

/// Opens a session on one buffer of the view as video, at a steady quality unless a setting says otherwise.
v1::Input firstInput(const v1::View& view, const StreamOptions& options);

/// The packet of the frame's one video. Throws if there is none, as for a buffer that does not exist.
const v1::VideoPacket& packetOf(const client::LiveFrame& frame, const StreamOptions& options);

}  // namespace farframe::cli
