#include "client/library/spectator.h"

#include "client/library/internal/frame_assembler.h"
#include "client/library/internal/transport.h"

namespace farframe::client {
namespace {

void watchSession(Transport& transport, const v1::WatchRequest::Join& join, const SessionListener& listener,
                  const std::stop_token& stop) {
    Call call(transport, Lane::live, stop, join.invitation());
    const auto stream = call.render().Watch(call.context());
    v1::WatchRequest request;
    *request.mutable_join() = join;
    stream->Write(request);

    FrameAssembler assembler;
    call.readAll<v1::WatchResponse>(*stream, [&](v1::WatchResponse& response) {
        v1::StreamResponse& event = *response.mutable_event();
        if (event.has_heartbeat()) {
            request.mutable_heartbeat();
            stream->Write(request);
        } else if (event.has_progress()) {
            if (listener.onProgress) listener.onProgress(event.progress());
        } else if (std::optional<LiveFrame> frame = assembler.take(event)) {
            request.mutable_acknowledgement()->set_frame_number(frame->frame.info().number());
            if (listener.onFrame) listener.onFrame(std::move(*frame));
            stream->Write(request);
        }
    });
}

}  // namespace

Spectator::Spectator(Connection& connection, v1::WatchRequest::Join join, SessionListener listener)
    : thread_([&transport = *connection.transport_, join = std::move(join),
               listener = std::move(listener)](const std::stop_token& stop) {
          Error ending(grpc::OK, "The session has ended.");
          try {
              watchSession(transport, join, listener, stop);
          } catch (const std::exception& problem) {
              ending = asError(problem);
          }
          if (listener.onEnded && !stop.stop_requested()) listener.onEnded(ending);
      }) {}

}  // namespace farframe::client
