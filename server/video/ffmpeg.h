#pragma once

#include <memory>
#include <string_view>

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavutil/hwcontext.h>
#include <libavutil/opt.h>
#include <libswscale/swscale.h>
}

#include "server/base/failure.h"

namespace farframe::server {

struct AvFree {
    void operator()(AVBufferRef* buffer) const { av_buffer_unref(&buffer); }
    void operator()(AVCodecContext* context) const { avcodec_free_context(&context); }
    void operator()(AVFrame* frame) const { av_frame_free(&frame); }
    void operator()(AVPacket* packet) const { av_packet_free(&packet); }
    void operator()(SwsContext* context) const { sws_freeContext(context); }
};

template <typename T>
using AvPointer = std::unique_ptr<T, AvFree>;

/// Takes over what one of FFmpeg's allocators returned.
template <typename T>
AvPointer<T> ownAv(T* object) {
    if (object == nullptr) throw std::bad_alloc();
    return AvPointer<T>(object);
}

inline void checkAv(int result, std::string_view action) {
    if (result >= 0) return;
    char reason[AV_ERROR_MAX_STRING_SIZE] = {};
    av_strerror(result, reason, sizeof reason);
    refuse(Code::INTERNAL, "FFmpeg could not {} ({}).", action, reason);
}

}  // namespace farframe::server
