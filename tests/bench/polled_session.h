#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>

#include "client/library/live_session.h"

namespace farframe::client {

/// A live session whose frames are taken one by one.
class PolledSession {
public:
    PolledSession(Connection& connection, const v1::Input& first)
        : session_(connection, first,
                   {.onFrame = [this](LiveFrame live) { arrive(std::move(live)); },
                    .onRejected = [this](const v1::Rejection& refusal) { fail(refusal.message()); },
                    .onInterrupted = [this](const Error& error) { fail(error.what()); },
                    .onEnded = [this](const Error& error) { fail(error.what()); }}) {}

    LiveSession* operator->() { return &session_; }

    LiveFrame next() {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [this] { return !frames_.empty() || failure_; });
        if (failure_) throw std::runtime_error(*failure_);
        LiveFrame frame = std::move(frames_.front());
        frames_.pop_front();
        return frame;
    }

private:
    void arrive(LiveFrame frame) {
        const std::scoped_lock lock(mutex_);
        frames_.push_back(std::move(frame));
        changed_.notify_one();
    }

    void fail(const std::string& reason) {
        const std::scoped_lock lock(mutex_);
        failure_ = reason;
        changed_.notify_one();
    }

    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<LiveFrame> frames_;
    std::optional<std::string> failure_;
    LiveSession session_;
};

}  // namespace farframe::client
