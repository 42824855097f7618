#include "client/library/internal/video_decoder.h"

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavutil/opt.h>
}

#include <gtest/gtest.h>

#include <array>
#include <cmath>

namespace farframe::client {
namespace {

constexpr int kBarWidth = 16;
constexpr std::array<std::array<int, 3>, 9> kBars = {{{255, 255, 255},
                                                      {255, 255, 0},
                                                      {0, 255, 255},
                                                      {0, 191, 0},
                                                      {255, 0, 255},
                                                      {191, 0, 0},
                                                      {0, 0, 255},
                                                      {0, 0, 0},
                                                      {128, 128, 128}}};

/// Limited-range Y, Cb and Cr, from ITU-R BT.709-6, section 3.
std::array<double, 3> bt709(const std::array<int, 3>& rgb) {
    const double luma = (0.2126 * rgb[0] + 0.7152 * rgb[1] + 0.0722 * rgb[2]) / 255;
    return {16 + 219 * luma, 128 + 224 * (rgb[2] / 255.0 - luma) / 1.8556,
            128 + 224 * (rgb[0] / 255.0 - luma) / 1.5748};
}

/// Losslessly coded, so that any error is the conversion's.
v1::VideoPacket encodeBars(bool fullChroma, int height) {
    AVCodecContext* encoder = avcodec_alloc_context3(avcodec_find_encoder_by_name("libx264"));
    AVFrame* frame = av_frame_alloc();
    frame->format = encoder->pix_fmt = fullChroma ? AV_PIX_FMT_YUV444P : AV_PIX_FMT_YUV420P;
    frame->width = encoder->width = kBarWidth * kBars.size();
    frame->height = encoder->height = height;
    encoder->time_base = {1, 30};
    av_log_set_level(AV_LOG_ERROR);
    av_opt_set(encoder->priv_data, "tune", "zerolatency", 0);
    av_opt_set(encoder->priv_data, "qp", "0", 0);
    EXPECT_EQ(avcodec_open2(encoder, nullptr, nullptr), 0);
    av_frame_get_buffer(frame, 0);
    for (int plane = 0; plane < 3; ++plane) {
        const int step = plane == 0 || fullChroma ? 1 : 2;
        for (int y = 0; y < height / step; ++y) {
            for (int x = 0; x < frame->width / step; ++x)
                frame->data[plane][y * frame->linesize[plane] + x] =
                    std::lround(bt709(kBars[x * step / kBarWidth])[plane]);
        }
    }
    AVPacket* coded = av_packet_alloc();
    avcodec_send_frame(encoder, frame);
    EXPECT_EQ(avcodec_receive_packet(encoder, coded), 0);
    v1::VideoPacket packet;
    packet.set_codec(fullChroma ? v1::VideoPacket::CODEC_H264_444 : v1::VideoPacket::CODEC_H264);
    packet.set_data(coded->data, coded->size);
    packet.mutable_size()->set_width(frame->width - 1);
    packet.mutable_size()->set_height(height - 1);
    av_packet_free(&coded);
    av_frame_free(&frame);
    avcodec_free_context(&encoder);
    return packet;
}

TEST(VideoDecoder, RestoresColourBarsAcrossChangesOfSizeAndCodec) {
    VideoDecoder decoder;
    for (const auto& [fullChroma, height] : {std::pair(false, 32), {false, 18}, {true, 18}}) {
        const Picture picture = decoder.decode(encodeBars(fullChroma, height));
        ASSERT_EQ(picture.width, kBarWidth * kBars.size() - 1);
        ASSERT_EQ(picture.rgba.size(), picture.width * (height - 1) * 4);
        for (size_t bar = 0; bar < kBars.size(); ++bar) {
            const uint8_t* pixel = &picture.rgba[((height - 2) * picture.width + bar * kBarWidth + kBarWidth / 2) * 4];
            for (size_t channel = 0; channel < 3; ++channel) EXPECT_NEAR(pixel[channel], kBars[bar][channel], 1) << bar;
            EXPECT_EQ(pixel[3], 255);
        }
    }
}

}  // namespace
}  // namespace farframe::client
