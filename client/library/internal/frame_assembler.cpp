#include "client/library/internal/frame_assembler.h"

#include <algorithm>
#include <chrono>
#include <utility>

namespace farframe::client {

std::optional<LiveFrame> FrameAssembler::take(v1::StreamResponse& event) {
    next_.wireBytes += event.ByteSizeLong();
    if (event.has_description()) description_ = std::make_shared<v1::Description>(event.description());
    if (event.has_payload()) takePayload(*event.mutable_payload());
    if (event.has_frame()) return complete(event.frame());
    return std::nullopt;
}

void FrameAssembler::takePayload(v1::Payload& payload) {
    const uint32_t id = payload.subscription_id();
    std::optional<Array> array;
    if (payload.has_video()) next_.packets[id] = std::move(*payload.mutable_video());
    if (payload.has_video_continued()) next_.packets[id].mutable_data()->append(payload.video_continued());
    if (payload.has_array()) array = arrays_[id].begin(payload.array());
    if (payload.has_chunk()) array = arrays_[id].add(payload.chunk());
    if (array) next_.arrays[id] = std::move(*array);
}

LiveFrame FrameAssembler::complete(const v1::Frame& frame) {
    const auto start = std::chrono::steady_clock::now();
    for (const auto& [id, packet] : next_.packets) {
        Video& video = videos_[id];
        video.lastFrame = frame.info().number();
        next_.pictures[id] = video.decoder.decode(packet);
    }
    next_.decodeMs = std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
    next_.frame = frame;
    next_.description = description_;

    // A subscription may skip frames, so a decoder is only known to be done with when many have come after it.
    constexpr size_t kMostDecoders = 32;
    while (videos_.size() > kMostDecoders)
        videos_.erase(std::ranges::min_element(videos_, {}, [](const auto& entry) { return entry.second.lastFrame; }));
    arrays_.clear();
    return std::exchange(next_, {});
}

}  // namespace farframe::client
