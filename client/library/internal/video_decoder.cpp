#include "client/library/internal/video_decoder.h"

extern "C" {
#include <libavcodec/avcodec.h>
#include <libswscale/swscale.h>
}

#include <cstring>

#include "client/library/error.h"

namespace farframe::client {
namespace {

void checkDecoding(int result) {
    if (result >= 0) return;
    char cause[AV_ERROR_MAX_STRING_SIZE] = {};
    av_strerror(result, cause, sizeof cause);
    fail(grpc::DATA_LOSS, "The video cannot be decoded ({}); try another --codec.", cause);
}

}  // namespace

bool isHevc(v1::VideoPacket::Codec codec) {
    return codec == v1::VideoPacket::CODEC_HEVC || codec == v1::VideoPacket::CODEC_HEVC_444;
}

void VideoDecoder::Free::operator()(AVCodecContext* context) const {
    avcodec_free_context(&context);
}

void VideoDecoder::Free::operator()(AVFrame* frame) const {
    av_frame_free(&frame);
}

void VideoDecoder::Free::operator()(AVPacket* packet) const {
    av_packet_free(&packet);
}

void VideoDecoder::Free::operator()(SwsContext* converter) const {
    sws_freeContext(converter);
}

VideoDecoder::VideoDecoder() : packet_(av_packet_alloc()), decoded_(av_frame_alloc()), rgba_(av_frame_alloc()) {}

void VideoDecoder::open(v1::VideoPacket::Codec codec) {
    const AVCodec* decoder = avcodec_find_decoder(isHevc(codec) ? AV_CODEC_ID_HEVC : AV_CODEC_ID_H264);
    if (decoder == nullptr) checkDecoding(AVERROR_DECODER_NOT_FOUND);
    context_.reset(avcodec_alloc_context3(decoder));
    context_->flags |= AV_CODEC_FLAG_LOW_DELAY;
    context_->thread_type = FF_THREAD_SLICE;  // frame threads would each hold a picture back
    context_->thread_count = 0;
    context_->max_pixels = 8192 * 8192;
    checkDecoding(avcodec_open2(context_.get(), decoder, nullptr));
    codec_ = codec;
}

Picture VideoDecoder::decode(const v1::VideoPacket& packet) {
    if (!context_ || packet.codec() != codec_) open(packet.codec());
    av_packet_unref(packet_.get());
    checkDecoding(av_new_packet(packet_.get(), static_cast<int>(packet.data().size())));
    std::memcpy(packet_->data, packet.data().data(), packet.data().size());
    checkDecoding(avcodec_send_packet(context_.get(), packet_.get()));
    checkDecoding(avcodec_receive_frame(context_.get(), decoded_.get()));
    convertToRgba();

    Picture picture{packet.size().width(), packet.size().height()};
    if (int64_t{picture.width} > rgba_->width || int64_t{picture.height} > rgba_->height)
        checkDecoding(AVERROR_INVALIDDATA);
    const size_t rowBytes = size_t{picture.width} * 4;
    picture.rgba.reserve(rowBytes * picture.height);
    for (size_t y = 0; y < picture.height; ++y) {
        const uint8_t* row = rgba_->data[0] + y * rgba_->linesize[0];
        picture.rgba.insert(picture.rgba.end(), row, row + rowBytes);
    }
    return picture;
}

void VideoDecoder::convertToRgba() {
    const int width = decoded_->width;
    const int height = decoded_->height;
    if (width != rgba_->width || height != rgba_->height || decoded_->format != convertedFormat_) {
        av_frame_unref(rgba_.get());
        rgba_->format = AV_PIX_FMT_RGBA;
        rgba_->width = width;
        rgba_->height = height;
        checkDecoding(av_frame_get_buffer(rgba_.get(), 0));
        // Without these flags swscale repeats chroma samples, and its rounding darkens by up to three levels.
        converter_.reset(sws_getContext(width, height, static_cast<AVPixelFormat>(decoded_->format), width, height,
                                        AV_PIX_FMT_RGBA, SWS_BILINEAR | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT, nullptr,
                                        nullptr, nullptr));
        if (!converter_) checkDecoding(AVERROR_INVALIDDATA);
        constexpr int kLimitedRange = 0;
        constexpr int kFullRange = 1;
        constexpr int kUnchanged = 1 << 16;
        const int* bt709 = sws_getCoefficients(SWS_CS_ITU709);
        sws_setColorspaceDetails(converter_.get(), bt709, kLimitedRange, bt709, kFullRange, 0, kUnchanged, kUnchanged);
        convertedFormat_ = decoded_->format;
    }
    checkDecoding(
        sws_scale(converter_.get(), decoded_->data, decoded_->linesize, 0, height, rgba_->data, rgba_->linesize));
}

}  // namespace farframe::client
