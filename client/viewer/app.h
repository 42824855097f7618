#pragma once

#include "client/library/support/command_line.h"
#include "client/viewer/model/workspace.h"

namespace farframe::viewer {

struct Options {
    client::ConnectionOptions connection;
    client::ViewOptions view;
    Preferences preferences;
    /// Shows another session in place of `view`.
    std::string invitation;
    std::string buffer = "final";
    bool play = false;
    bool hidePanels = false;
    /// 0 takes the display's.
    float scale = 0;
};

/// Shows the window until it is closed. Throws if there will be no picture to show.
void run(const Options& options);

}  // namespace farframe::viewer
