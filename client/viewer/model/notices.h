#pragma once

#include <deque>
#include <string>

#include "client/viewer/model/meter.h"

namespace farframe::viewer {

struct Notice {
    enum class Kind { news, warning, error };

    Kind kind = Kind::news;
    std::string text;
    Clock::time_point expiry;
};

/// Sentences that the window shows for a while. They go to the terminal too, where they stay.
class Notices {
public:
    void add(Notice::Kind kind, const std::string& text);
    /// Oldest first.
    const std::deque<Notice>& current();

private:
    std::deque<Notice> notices_;
};

/// One line on standard output, at once, for a script that waits for it.
void announce(const std::string& line);

}  // namespace farframe::viewer
