#include "server/video/converter.h"

#include <algorithm>
#include <cstring>

namespace farframe::server {
namespace {

struct SourcePlane {
    const std::byte* texels;
    uvec2 size;
    size_t texelBytes;
    size_t rowBytes;
};

/// Padding repeats the edge: any other colour would bleed into the picture, and cost bits.
void copyPlane(const SourcePlane& from, uint8_t* to, size_t toRowBytes, uvec2 toSize) {
    for (size_t y = 0; y < toSize.y; ++y) {
        uint8_t* row = to + y * toRowBytes;
        std::memcpy(row, from.texels + std::min<size_t>(y, from.size.y - 1) * from.rowBytes,
                    from.size.x * from.texelBytes);
        for (size_t x = from.size.x; x < toSize.x; ++x) {
            std::memcpy(row + x * from.texelBytes, row + (x - 1) * from.texelBytes, from.texelBytes);
        }
    }
}

AvPointer<SwsContext> makeScaler(const AVFrame& from, AVPixelFormat to) {
    const auto format = static_cast<AVPixelFormat>(from.format);
    // Averaging is all that halving chroma takes, and half the work of a wider filter.
    const int filter = format == AV_PIX_FMT_RGBA ? SWS_AREA : SWS_BILINEAR | SWS_ACCURATE_RND;
    auto scaler = ownAv(sws_getContext(from.width, from.height, format, from.width, from.height, to, filter, nullptr,
                                       nullptr, nullptr));
    const int* bt709 = sws_getCoefficients(SWS_CS_ITU709);
    constexpr int kOne = 1 << 16;
    sws_setColorspaceDetails(scaler.get(), bt709, format == AV_PIX_FMT_RGBA ? 1 : 0, bt709, 0, 0, kOne, kOne);
    return scaler;
}

}  // namespace

AVFrame& Converter::convert(const Picture& picture) {
    pad(picture);
    if (padded_->format == format_) return *padded_;

    prepare(converted_, format_);
    if (!scaler_) scaler_ = makeScaler(*padded_, format_);
    checkAv(sws_scale(scaler_.get(), padded_->data, padded_->linesize, 0, padded_->height, converted_->data,
                      converted_->linesize),
            "convert a picture");
    return *converted_;
}

void Converter::pad(const Picture& picture) {
    const AVPixelFormat format = picture.format == Picture::Format::rgba ? AV_PIX_FMT_RGBA : AV_PIX_FMT_NV12;
    if (padded_ && padded_->format != format) scaler_.reset();
    prepare(padded_, format);

    const std::byte* bytes = picture.bytes.data();
    const size_t width = picture.storedSize.x;
    if (format == AV_PIX_FMT_RGBA) {
        copyPlane({bytes, picture.size, 4, 4 * width}, padded_->data[0], padded_->linesize[0], codedSize_);
        return;
    }
    copyPlane({bytes, picture.size, 1, width}, padded_->data[0], padded_->linesize[0], codedSize_);
    copyPlane({bytes + width * picture.storedSize.y, (picture.size + 1U) / 2U, 2, width}, padded_->data[1],
              padded_->linesize[1], codedSize_ / 2U);
}

void Converter::prepare(AvPointer<AVFrame>& frame, AVPixelFormat format) const {
    if (frame && frame->format == format && av_frame_is_writable(frame.get()) != 0) return;
    frame = ownAv(av_frame_alloc());
    frame->format = format;
    frame->width = static_cast<int>(codedSize_.x);
    frame->height = static_cast<int>(codedSize_.y);
    checkAv(av_frame_get_buffer(frame.get(), 0), "allocate a picture");
}

}  // namespace farframe::server
