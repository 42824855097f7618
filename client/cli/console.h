#pragma once

#include <chrono>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "client/library/monitor.h"
#include "farframe/v1/render_service.pb.h"

namespace farframe::cli {

/// What a command tells the person who runs it. Results go to stdout and all else to stderr, so that output can be
/// piped. May be used from any thread.
class Console {
public:
    explicit Console(std::stop_token stop);

    /// Shows a call's progress and warnings here, and ends it on Ctrl-C.
    const client::Monitor& monitor() const { return monitor_; }

    void print(const std::string& text);
    /// One line on stderr.
    void say(const std::string& sentence);
    /// Each warning is shown once.
    void warn(const std::string& sentence);
    void warnOf(const v1::Description& description, const v1::FrameInfo& info);
    void clearProgress();

private:
    using Clock = std::chrono::steady_clock;

    void showProgress(const v1::Progress& progress);

    client::Monitor monitor_;
    const bool interactive_;
    std::recursive_mutex mutex_;
    bool progressShown_ = false;
    Clock::time_point lastProgress_ = Clock::now();
    std::set<std::string> warnings_;
};

using Table = std::vector<std::vector<std::string>>;

/// Lines the cells up, and makes them printable. `alignment` has an 'r' for each column that is flush right.
std::string formatTable(const Table& rows, std::string_view alignment = {});

/// Such as "1 frame" or "2 frames".
std::string counted(size_t count, const char* noun);

/// Such as "1280x720".
std::string formatSize(const v1::Size& size);

}  // namespace farframe::cli
