#include "server/video/video_stream.h"

#include <algorithm>
#include <utility>

namespace farframe::server {

double pictureBudget(uint32_t kilobitsPerSecond, uvec2 size, Seconds interval) {
    constexpr double kRatePerPixel = 12;  // 11 Mbit/s at 1280x720
    constexpr double kLowestRate = 2e6;
    const double bySize = std::max(kRatePerPixel * size.x * size.y, kLowestRate);
    const double bitsPerSecond = kilobitsPerSecond != 0 ? 1e3 * kilobitsPerSecond : bySize;
    return bitsPerSecond * std::clamp(interval.count(), 1.0 / 60, 0.2);
}

EncodedPicture VideoStream::encode(const Picture& picture, Codec codec, double bitsPerPicture) {
    if (!encoder_ || codec != codec_ || picture.size != size_ || !encoder_->adoptBudget(bitsPerPicture)) {
        encoder_.reset();  // first, since hardware has few streams to give
        encoder_ = catalog_->open(codec, picture.size, bitsPerPicture);
        codec_ = codec;
        size_ = picture.size;
    }
    return encoder_->encode(picture, std::exchange(keyframeDue_, false));
}

}  // namespace farframe::server
