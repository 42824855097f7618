#pragma once

#include "server/video/ffmpeg.h"
#include "server/video/picture.h"

namespace farframe::server {

/// Turns pictures into what an encoder takes: limited-range BT.709 in its pixel format, padded to its size.
class Converter {
public:
    Converter(AVPixelFormat format, uvec2 codedSize) : format_(format), codedSize_(codedSize) {}

    /// The result is good until the next call.
    AVFrame& convert(const Picture& picture);

private:
    void pad(const Picture& picture);
    void prepare(AvPointer<AVFrame>& frame, AVPixelFormat format) const;

    AVPixelFormat format_;
    uvec2 codedSize_;
    AvPointer<AVFrame> padded_;
    AvPointer<AVFrame> converted_;
    AvPointer<SwsContext> scaler_;  // from padded_'s format
};

}  // namespace farframe::server
