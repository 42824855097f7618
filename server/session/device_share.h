#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>

#include "server/base/clock.h"

namespace farframe::server {

/// Keeps still views from crowding out live sessions. A device runs what it is given in order, and each session has
/// at most two frames there. So all stills together get one frame at a time, in turn, and while any session is
/// rendering, they leave the device alone for as long as they had it.
class DeviceShare {
public:
    void noteLiveFrame(Time now) { liveFrameAt_ = now; }
    /// Whether a session would notice if the device were held up.
    bool hasLiveFrames(Time now) const { return now - liveFrameAt_.load() < Seconds(2); }

    /// Waits for a turn, then runs `frame` to its end. `whileWaiting` is called now and then, and may throw.
    void runStill(const std::function<void()>& frame, const std::function<void()>& whileWaiting);

private:
    std::atomic<Time> liveFrameAt_ = kLongAgo;
    std::mutex mutex_;
    std::condition_variable turnEnded_;
    std::deque<const void*> queue_;
    Time stillsResumeAt_ = kLongAgo;
};

}  // namespace farframe::server
