#pragma once

#include <map>
#include <set>
#include <string>

#include "client/viewer/model/image.h"
#include "client/viewer/model/session.h"

namespace farframe::viewer {

/// Small live pictures of the buffers whose rows are on screen. The others cost the server nothing.
class Thumbnails {
public:
    /// Null until one has come. Asking is what keeps it coming.
    Image of(const std::string& address, uint32_t width, uint32_t height);

    /// Subscribes to those asked for since the last call, once scrolling has stopped.
    void subscribe(v1::Input::Subscriptions& subscriptions, const v1::FrameLayout& layout);
    void receive(client::LiveFrame& frame);

private:
    struct Entry {
        uint32_t id = 0;
        Image image;
    };

    std::map<std::string, Entry> entries_;
    v1::Size size_;
    std::set<std::string> asked_;
    std::set<std::string> askedBefore_;
    std::set<std::string> subscribed_;
    Clock::time_point askedSince_;
};

}  // namespace farframe::viewer
