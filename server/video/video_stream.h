#pragma once

#include "server/base/clock.h"
#include "server/video/encoder_catalog.h"

namespace farframe::server {

/// The bits for one picture of a video of `size` whose pictures come `interval` apart. A rate of 0 goes by the size.
double pictureBudget(uint32_t kilobitsPerSecond, uvec2 size, Seconds interval);

/// A video whose size, codec and budget may change from one picture to the next.
class VideoStream {
public:
    explicit VideoStream(const EncoderCatalog& catalog) : catalog_(&catalog) {}

    void requestKeyframe() { keyframeDue_ = true; }
    EncodedPicture encode(const Picture& picture, Codec codec, double bitsPerPicture);

private:
    const EncoderCatalog* catalog_;
    std::unique_ptr<Encoder> encoder_;
    Codec codec_ = Codec::h264;
    uvec2 size_{0};
    bool keyframeDue_ = false;
};

}  // namespace farframe::server
