#include "client/library/internal/video_decoder.h"

extern "C" {
#include <libavcodec/avcodec.h>
}

#include <cstring>

#include "client/library/error.h"
#include "client/library/internal/ycbcr.h"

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

VideoDecoder::VideoDecoder() : packet_(av_packet_alloc()), decoded_(av_frame_alloc()) {}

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

    const AVFrame& frame = *decoded_;
    const v1::Size& size = packet.size();
    const bool halvesChroma = frame.format == AV_PIX_FMT_YUV420P;
    if ((!halvesChroma && frame.format != AV_PIX_FMT_YUV444P) || int64_t{size.width()} > frame.width ||
        int64_t{size.height()} > frame.height)
        checkDecoding(AVERROR_INVALIDDATA);
    return toRgba({{frame.data[0], frame.data[1], frame.data[2]},
                   {frame.linesize[0], frame.linesize[1], frame.linesize[2]},
                   halvesChroma},
                  size.width(), size.height());
}

}  // namespace farframe::client
