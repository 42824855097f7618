#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "client/library/array.h"
#include "client/library/connection.h"
#include "client/library/error.h"

namespace farframe::client {

/// One frame of a live session, with all that was subscribed to, decoded.
struct LiveFrame {
    v1::Frame frame;
    /// The same pointer for as long as the description stays the same.
    std::shared_ptr<const v1::Description> description;
    /// By subscription id: video as pictures and as it was sent, and lossless buffers.
    std::map<uint32_t, Picture> pictures;
    std::map<uint32_t, v1::VideoPacket> packets;
    std::map<uint32_t, Array> arrays;
    /// From sending an input to having decoded this frame, if it is the first to reflect that input.
    std::optional<double> latencyMs;
    double decodeMs = 0;
    size_t wireBytes = 0;
};

/// What a session tells its owner. Every part is optional. Calls come one at a time on the session's own thread;
/// they may use the session, but not destroy it.
struct SessionListener {
    /// The frame is acknowledged when this returns, so a slow listener gets fewer frames and never older ones.
    std::function<void(LiveFrame)> onFrame;
    /// At the start and after each reconnection, with a new id each time.
    std::function<void(const v1::SessionOpened&)> onOpened;
    std::function<void(const v1::Progress&)> onProgress;
    /// An input was refused, and the session goes on as it was.
    std::function<void(const v1::Rejection&)> onRejected;
    /// The connection was lost. The session keeps trying to rebuild itself, and `onOpened` says when it has.
    std::function<void(const Error&)> onInterrupted;
    /// The session is over: it could not be opened, or trying again would not help. Nothing follows.
    std::function<void(const Error&)> onEnded;
};

/// A live stream of frames. It keeps the state that its inputs add up to, and if the server restarts or a proxy
/// moves it to another, it uploads the scene again and resumes the same view. A view that has twice ended a stream
/// before its first frame is given up with ABORTED: as a rejection if there is an earlier one to go back to, else as
/// the session's end. Methods never wait for the network, and may be called from any thread.
class LiveSession {
public:
    /// `first` holds the view, and subscriptions if `final` as video will not do. The connection must outlive this.
    LiveSession(Connection& connection, const v1::Input& first, SessionListener listener);
    ~LiveSession();

    /// Numbers the input, and returns that number. Inputs sent while interrupted take effect on reconnection.
    uint64_t send(v1::Input input);

    /// What DumpRequest.session_id takes. Empty while the session is not open.
    std::string id() const;
    /// The view with every input applied that was not rejected, at the time of the newest frame.
    v1::View view() const;

private:
    class Worker;

    std::unique_ptr<Worker> worker_;
};

}  // namespace farframe::client
