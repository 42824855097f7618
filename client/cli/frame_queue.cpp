#include "client/cli/frame_queue.h"

#include "client/library/support/text.h"

namespace farframe::cli {

client::SessionListener FrameQueue::listener() {
    const auto end = [this](const client::Error& error) { change([&] { ending_ = error; }); };
    return {
        .onFrame =
            [this](client::LiveFrame frame) {
                frame.pictures.clear();
                change([&] { arrivals_.push_back({std::move(frame), Clock::now()}); });
            },
        .onOpened = [this](const v1::SessionOpened&) { change([&] { interruption_.reset(); }); },
        .onProgress = console_.monitor().onProgress,
        .onRejected =
            [end](const v1::Rejection& rejection) {
                end({static_cast<grpc::StatusCode>(rejection.code()), client::printable(rejection.message())});
            },
        .onInterrupted =
            [this](const client::Error& error) {
                console_.say("The session was interrupted; resuming it...");
                change([&] { interruption_ = error; });
            },
        .onEnded = end,
    };
}

void FrameQueue::change(const std::function<void()>& apply) {
    const std::scoped_lock lock(mutex_);
    apply();
    changed_.notify_all();
}

std::optional<FrameQueue::Arrival> FrameQueue::tryNext() {
    constexpr std::chrono::seconds kPatience(30);
    const std::stop_token& stop = console_.monitor().stop;
    std::unique_lock lock(mutex_);
    while (arrivals_.empty() && !ending_ && !stop.stop_requested()) {
        const bool interrupted = interruption_.has_value();
        const bool changed = changed_.wait_for(lock, stop, kPatience, [&] {
            return !arrivals_.empty() || ending_ || interruption_.has_value() != interrupted;
        });
        if (!changed && interrupted) ending_ = interruption_;
    }
    if (stop.stop_requested()) return std::nullopt;
    if (arrivals_.empty()) {
        if (ending_->code() == grpc::OK) return std::nullopt;
        throw client::Error(*ending_);
    }
    Arrival arrival = std::move(arrivals_.front());
    arrivals_.pop_front();
    // For a frame without video, packetOf makes an error of the warning.
    if (!arrival.frame.packets.empty()) console_.warnOf(*arrival.frame.description, arrival.frame.frame.info());
    return arrival;
}

FrameQueue::Arrival FrameQueue::next() {
    std::optional<Arrival> arrival = tryNext();
    if (!arrival) client::fail(grpc::CANCELLED, "Cancelled.");
    return std::move(*arrival);
}

bool FrameQueue::waitFor(Clock::duration time) {
    const std::stop_token& stop = console_.monitor().stop;
    std::unique_lock lock(mutex_);
    return changed_.wait_for(lock, stop, time, [&] { return !arrivals_.empty() || ending_ || interruption_; }) ||
           stop.stop_requested();
}

v1::Input firstInput(const v1::View& view, const StreamOptions& options) {
    v1::Input input;
    *input.mutable_view() = view;
    input.mutable_view()->mutable_settings()->insert({"adaptive", "false"});
    v1::Subscription& subscription = *input.mutable_subscriptions()->add_subscriptions();
    subscription.mutable_tap()->set_address(client::printable(options.buffer));
    subscription.mutable_video()->set_kilobits_per_second(options.kilobitsPerSecond);
    for (const v1::VideoPacket::Codec codec : options.codecs) subscription.mutable_video()->add_codecs(codec);
    return input;
}

const v1::VideoPacket& packetOf(const client::LiveFrame& frame, const StreamOptions& options) {
    if (frame.packets.empty()) {
        for (const std::string& warning : frame.frame.info().warnings()) {
            if (warning.find(client::quote(options.buffer)) != std::string::npos)
                throw client::Error(grpc::NOT_FOUND, client::printable(warning));
        }
        client::fail(grpc::NOT_FOUND, "The frame has no buffer {}; `farframe passes` lists those it has.",
                     client::quote(options.buffer));
    }
    return frame.packets.begin()->second;
}

}  // namespace farframe::cli
