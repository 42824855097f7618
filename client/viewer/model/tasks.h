#pragma once

#include <list>
#include <string>
#include <thread>

#include "client/library/monitor.h"
#include "client/viewer/model/inbox.h"
#include "client/viewer/model/notices.h"

namespace farframe::viewer {

/// Runs blocking calls, such as uploads and dumps, beside the interface. Destruction cancels them.
class Tasks {
public:
    /// Runs on a thread of its own, and returns what is then to be done on the interface's.
    using Work = std::function<Inbox::Letter(const client::Monitor&)>;
    using OnFailure = std::function<void(const std::string&)>;

    struct Task {
        /// Empty for one that is too short to be worth showing.
        std::string title;
        v1::Progress progress;
        std::jthread thread;
    };

    Tasks(Notices& notices, std::function<void()> wake) : notices_(notices), inbox_(std::move(wake)) {}

    /// Without `onFailure`, an error becomes a notice.
    void start(std::string title, Work work, OnFailure onFailure = {});
    void poll() { inbox_.open(); }
    std::list<Task>& running() { return running_; }

private:
    Notices& notices_;
    Inbox inbox_;
    std::list<Task> running_;
};

}  // namespace farframe::viewer
