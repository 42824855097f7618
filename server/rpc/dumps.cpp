#include "server/rpc/dumps.h"

#include <future>

#include "server/messages/edits.h"
#include "server/messages/to_proto.h"

namespace farframe::server {
namespace {

/// A quick picture is not worth a message about its progress.
constexpr Seconds kQuietAfterPicture{0.2};

v1::DumpResponse dumpHeaderOf(const Capture& capture, bool withView, bool withDescription) {
    v1::DumpResponse message;
    v1::DumpResponse::Header& header = *message.mutable_header();
    if (withView) *header.mutable_view() = capture.view;
    if (withDescription) *header.mutable_description() = toProto(*capture.frame.description);
    *header.mutable_info() = toProto(capture.frame, capture.number);
    header.set_array_count(capture.frame.taps.size());
    return message;
}

void sendArrays(const Capture& capture, bool compressed, const std::function<void(v1::DumpResponse)>& send) {
    for (const render::TapResult& tap : capture.frame.taps) {
        v1::DumpResponse array;
        *array.mutable_array() = toProto(tap);
        send(std::move(array));
        (compressed ? compressInChunks : copyInChunks)(tap, [&](v1::Chunk chunk) {
            v1::DumpResponse piece;
            *piece.mutable_chunk() = std::move(chunk);
            send(std::move(piece));
        });
    }
}

/// Sends one picture at a time, whole, and progress only between them. Any thread may use it.
class BatchWriter {
public:
    BatchWriter(const v1::DumpManyRequest& request, Call& call) : request_(&request), call_(&call) {}

    void send(const Capture& capture) {
        const std::scoped_lock lock(mutex_);
        const bool isNew = !description_ || *description_ != *capture.frame.description;
        description_ = capture.frame.description;
        add(dumpHeaderOf(capture, !request_->brief(), !request_->brief() || isNew));
        sendArrays(capture, !request_->uncompressed(), std::bind_front(&BatchWriter::add, this));
        flush();
    }

    void report(v1::Progress progress) {
        const std::unique_lock lock(mutex_, std::try_to_lock);
        if (!lock || currentTime() - sentAt_ < kQuietAfterPicture) return;
        v1::DumpManyResponse message;
        *message.add_events()->mutable_progress() = std::move(progress);
        call_->offer(message);
        sentAt_ = currentTime();
    }

private:
    void add(v1::DumpResponse event) {
        const size_t bytes = event.ByteSizeLong();
        if (bytes_ + bytes > 2 * kPieceBytes) flush();
        bytes_ += bytes;
        *message_.add_events() = std::move(event);
    }

    void flush() {
        if (message_.events_size() > 0) call_->send(std::exchange(message_, {}));
        bytes_ = 0;
        sentAt_ = currentTime();
    }

    const v1::DumpManyRequest* request_;
    Call* call_;
    std::mutex mutex_;
    v1::DumpManyResponse message_;
    size_t bytes_ = 0;
    Time sentAt_ = currentTime();
    std::shared_ptr<const render::FrameDescription> description_;
};

void advance(v1::View& view, const v1::DumpManyRequest::Item& item) {
    if (item.has_camera()) *view.mutable_camera() = item.camera();
    if (item.has_time_seconds()) view.mutable_playback()->set_time_seconds(item.time_seconds());
    if (item.has_edits()) applyChanges(*view.mutable_edits(), item.edits());
}

}  // namespace

void checkStillWanted(const Engine& engine, Call& call) {
    engine.refuseFrom(Engine::Phase::stopping);
    call.checkOpen();
}

void writeDump(const Capture& capture, Call& call) {
    call.send(dumpHeaderOf(capture, true, true));
    sendArrays(capture, true, [&](const v1::DumpResponse& message) { call.send(message); });
}

void writeDumps(Engine& engine, const std::string& owner, const v1::DumpManyRequest& request, Call& call) {
    BatchWriter batch(request, call);
    Stills stills(engine, owner, forwardProgress(std::bind_front(&BatchWriter::report, &batch), [&] {
                      checkStillWanted(engine, call);
                  }));
    StillOrder order{request.still().view(), request.still().frames(), dumpTaps(request, engine.limits),
                     request.brief()};
    // One picture is on its way while the next is rendered. If that one fails, this waits in its destructor.
    std::future<void> sending;
    for (int index = 0; index < request.items_size(); ++index) {
        const bool isLast = index + 1 == request.items_size();
        advance(order.view, request.items(index));
        if (request.motion_to_next())
            advance(order.motionTarget.emplace(order.view), isLast ? request.following() : request.items(index + 1));
        PendingCapture pending = stills.submit(order);
        if (sending.valid()) sending.get();
        sending = std::async(isLast ? std::launch::deferred : std::launch::async,
                             [&batch, pending = std::move(pending)] { batch.send(pending()); });
    }
    if (sending.valid()) sending.get();
}

}  // namespace farframe::server
