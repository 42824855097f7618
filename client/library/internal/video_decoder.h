#pragma once

#include <memory>

#include "client/library/array.h"
#include "farframe/v1/render_service.pb.h"

struct AVCodecContext;
struct AVFrame;
struct AVPacket;

namespace farframe::client {

/// Decodes one video subscription's packets. The codec and the size may change at any keyframe.
class VideoDecoder {
public:
    VideoDecoder();

    Picture decode(const v1::VideoPacket& packet);

private:
    struct Free {
        void operator()(AVCodecContext* context) const;
        void operator()(AVFrame* frame) const;
        void operator()(AVPacket* packet) const;
    };

    void open(v1::VideoPacket::Codec codec);

    v1::VideoPacket::Codec codec_ = v1::VideoPacket::CODEC_UNSPECIFIED;
    std::unique_ptr<AVCodecContext, Free> context_;
    std::unique_ptr<AVPacket, Free> packet_;
    std::unique_ptr<AVFrame, Free> decoded_;
};

bool isHevc(v1::VideoPacket::Codec codec);

}  // namespace farframe::client
