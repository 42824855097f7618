#include "server/session/parcel.h"

#include "server/messages/to_proto.h"

namespace farframe::server {
namespace {

Picture pictureOf(const render::TapResult& tap) {
    if (tap.form == render::TapForm::video) return {Picture::Format::nv12, tap.size, tap.paddedSize, tap.bytes};
    return {Picture::Format::rgba, tap.size, tap.size, tap.bytes};
}

}  // namespace

void Parcel::addDescription(const std::shared_ptr<const render::FrameDescription>& description,
                            std::shared_ptr<const render::FrameDescription>& lastSent) {
    if (description == lastSent) return;
    *messages_.emplace_back().mutable_description() = toProto(*description);
    lastSent = description;
}

void Parcel::addVideo(uint32_t subscription, const render::TapResult& picture, VideoStream& stream, Codec codec,
                      double fullBudget, double bitrateScale, Motion motion) {
    const EncodedPicture encoded = stream.encode(pictureOf(picture), codec, fullBudget * bitrateScale, motion);
    fullBudget_ += fullBudget;
    videoBytes_ += encoded.bytes.size();

    v1::VideoPacket& packet = *addPayload(subscription).mutable_video();
    packet.set_codec(static_cast<v1::VideoPacket::Codec>(codec));
    *packet.mutable_size() = toProto(picture.size);
    packet.set_keyframe(encoded.keyframe);
    packet.set_data(encoded.bytes.substr(0, kPieceBytes));
    for (size_t offset = kPieceBytes; offset < encoded.bytes.size(); offset += kPieceBytes) {
        addPayload(subscription).set_video_continued(encoded.bytes.substr(offset, kPieceBytes));
    }
}

void Parcel::addArray(uint32_t subscription, const render::TapResult& array) {
    *addPayload(subscription).mutable_array() = toProto(array);
    compressInChunks(array, [&](v1::Chunk chunk) {
        losslessBytes_ += chunk.zstd().size();
        *addPayload(subscription).mutable_chunk() = std::move(chunk);
    });
}

void Parcel::addFrame(v1::Frame frame) {
    encodeTime_ = currentTime() - begunAt_;
    frame.set_encode_ms(inMilliseconds(encodeTime_));
    *messages_.emplace_back().mutable_frame() = std::move(frame);
}

void Parcel::sendTo(Downlink& link) {
    for (v1::StreamResponse& message : std::exchange(messages_, {})) link.send(std::move(message));
}

v1::Payload& Parcel::addPayload(uint32_t subscription) {
    v1::Payload& payload = *messages_.emplace_back().mutable_payload();
    payload.set_subscription_id(subscription);
    return payload;
}

}  // namespace farframe::server
