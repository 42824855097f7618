#pragma once

#include <thread>

#include "client/library/live_session.h"

namespace farframe::client {

/// Watches somebody else's session, by invitation. Frames hold one picture, with id 0.
///
/// An invitation dies with its session, so a spectator does not reconnect. `onEnded` is called with the code OK when
/// the session has ended in the ordinary way.
class Spectator {
public:
    /// The connection must outlive this.
    Spectator(Connection& connection, v1::WatchRequest::Join join, SessionListener listener);

private:
    std::jthread thread_;
};

}  // namespace farframe::client
