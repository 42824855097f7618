#pragma once

#include "farframe/v1/render_service.pb.h"
#include "server/base/failure.h"

namespace farframe::server {

/// The way to one client. Any thread may use it.
class Downlink {
public:
    virtual ~Downlink() = default;

    /// Waits while the message before is still on its way out. Throws once the stream is ending.
    virtual void send(v1::StreamResponse message) = 0;
    /// Interrupts whoever is waiting for the client's next message.
    virtual void wake() = 0;
    /// Makes all who send or receive throw `failure`. The first call counts.
    virtual void end(const Failure& failure) = 0;
};

}  // namespace farframe::server
