#pragma once

#include <map>
#include <optional>

#include "client/library/internal/array_assembler.h"
#include "client/library/internal/video_decoder.h"
#include "client/library/live_session.h"

namespace farframe::client {

/// Turns one stream's descriptions, payloads and frames into decoded frames.
class FrameAssembler {
public:
    /// Returns a frame when `event` completes one. May move from the event.
    std::optional<LiveFrame> take(v1::StreamResponse& event);

private:
    struct Video {
        VideoDecoder decoder;
        uint64_t lastFrame = 0;
    };

    void takePayload(v1::Payload& payload);
    LiveFrame complete(const v1::Frame& frame);

    std::shared_ptr<const v1::Description> description_ = std::make_shared<v1::Description>();
    LiveFrame next_;
    std::map<uint32_t, ArrayAssembler> arrays_;
    std::map<uint32_t, Video> videos_;
};

}  // namespace farframe::client
