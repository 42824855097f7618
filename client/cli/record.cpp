#include "client/cli/camera_path.h"
#include "client/cli/commands.h"
#include "client/cli/frame_queue.h"
#include "client/cli/mp4_writer.h"
#include "client/library/spectator.h"

namespace farframe::cli {
namespace {

constexpr uint32_t kDefaultRecordedFrames = 120;

/// Gets one packet for each camera and time from a frozen session, however slow the server is.
class Stepper {
public:
    Stepper(client::Connection& connection, const v1::View& view, const StreamOptions& options, Console& console)
        : options_(options), playback_(view.playback()), queue_(console) {
        v1::Input first = firstInput(view, options);
        first.set_frozen(true);
        session_.emplace(connection, first, queue_.listener());
        start_ = queue_.next().frame.frame.info().camera();
    }

    /// The view's camera, as its first frame had it.
    const v1::FrameCamera& start() const { return start_; }

    v1::VideoPacket step(const v1::Camera& camera, double seconds) {
        v1::Input input;
        input.set_step(true);
        *input.mutable_camera() = camera;
        playback_.set_time_seconds(seconds);
        *input.mutable_playback() = playback_;
        while (true) {
            input.set_keyframe(chainBroken_);
            const uint64_t sequence = session_->send(input);
            client::LiveFrame frame = queue_.next().frame;
            // A frame that is left out, such as a resumed session's first, is one that later packets refer to.
            for (; frame.frame.input_sequence() < sequence; chainBroken_ = true) frame = queue_.next().frame;
            const v1::VideoPacket& packet = packetOf(frame, options_);
            if (packet.keyframe()) chainBroken_ = false;
            if (!chainBroken_) return packet;
        }
    }

private:
    const StreamOptions& options_;
    v1::Playback playback_;
    v1::FrameCamera start_;
    bool chainBroken_ = true;
    FrameQueue queue_;
    std::optional<client::LiveSession> session_;
};

void recordView(client::Connection& connection, const CommonOptions& common, const StreamOptions& stream,
                uint32_t framesPerSecond, Mp4Writer& writer, Console& console) {
    const v1::View view = client::openView(connection, common.view, console.monitor());
    Stepper stepper(connection, view, stream, console);
    const auto stops =
        common.path.empty() ? std::vector<PathStop>() : readCameraPath(common.path, stepper.start().camera());
    const uint32_t count = common.frames.value_or(stops.empty() ? kDefaultRecordedFrames : stops.size());
    for (uint32_t i = 0; i < count; ++i) {
        console.monitor().progress("recording", i, count);
        const double seconds = static_cast<double>(i) / framesPerSecond;
        const PathStop stop = stops.empty() ? PathStop{orbited(stepper.start(), i * stream.orbitDegrees)}
                                            : pointOnPath(stops, i / std::max(1.0, count - 1.0));
        writer.write(stepper.step(stop.camera, stop.seconds.value_or(view.playback().time_seconds() + seconds)),
                     seconds);
    }
}

/// Keeps the frames' own timing, and goes on until the session ends, Ctrl-C, or --frames.
void recordSpectating(client::Connection& connection, const CommonOptions& common, const StreamOptions& stream,
                      const std::string& invitation, Mp4Writer& writer, Console& console) {
    v1::WatchRequest::Join join;
    join.set_invitation(invitation);
    join.set_kilobits_per_second(stream.kilobitsPerSecond);
    for (const v1::VideoPacket::Codec codec : stream.codecs) join.add_codecs(codec);
    FrameQueue queue(console);
    const client::Spectator spectator(connection, join, queue.listener());
    FrameQueue::Clock::time_point start;
    while (writer.frameCount() != common.frames) {
        const std::optional<FrameQueue::Arrival> arrival = queue.tryNext();
        if (!arrival) return;
        if (writer.frameCount() == 0) {
            start = arrival->time;
            console.say("Recording; Ctrl-C ends it and keeps the file.");
        }
        for (const auto& [id, packet] : arrival->frame.packets)
            writer.write(packet, std::chrono::duration<double>(arrival->time - start).count());
    }
}

}  // namespace

void record(const CommonOptions& common, const StreamOptions& stream, const RecordOptions& options, Console& console) {
    if (!options.invitation.empty())
        checkSessionOptions({.connection = common.connection, .view = common.view, .session = options.invitation});
    Mp4Writer writer(common.out, options.framesPerSecond);
    client::Connection connection(common.connection);
    if (options.invitation.empty()) {
        recordView(connection, common, stream, options.framesPerSecond, writer, console);
    } else {
        recordSpectating(connection, common, stream, options.invitation, writer, console);
    }
    writer.finish();
    console.say(fmt::format("Wrote {} to {}", counted(writer.frameCount(), "frame"), common.out));
}

}  // namespace farframe::cli
