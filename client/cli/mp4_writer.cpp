#include "client/cli/mp4_writer.h"

extern "C" {
#include <libavformat/avformat.h>
#include <libavutil/opt.h>
}

#include <algorithm>
#include <cmath>

#include "client/library/error.h"
#include "client/library/internal/video_decoder.h"
#include "client/library/support/text.h"

namespace farframe::cli {

void Mp4Writer::Close::operator()(AVFormatContext* context) const {
    avio_closep(&context->pb);
    avformat_free_context(context);
}

Mp4Writer::Mp4Writer(const std::string& path, uint32_t framesPerSecond)
    : path_(path), file_(path), framesPerSecond_(framesPerSecond) {
    av_log_set_level(AV_LOG_FATAL);
}

void Mp4Writer::start(const v1::VideoPacket& first) {
    AVFormatContext* context = nullptr;
    check(avformat_alloc_output_context2(&context, nullptr, "mp4", ("file:" + file_.path()).c_str()));
    context_.reset(context);
    AVStream* stream = avformat_new_stream(context, nullptr);
    if (stream == nullptr) check(AVERROR(ENOMEM));
    stream->time_base = {1, static_cast<int>(framesPerSecond_ * kTicksPerFrame)};
    AVCodecParameters& video = *stream->codecpar;
    video.codec_type = AVMEDIA_TYPE_VIDEO;
    video.codec_id = client::isHevc(first.codec()) ? AV_CODEC_ID_HEVC : AV_CODEC_ID_H264;
    video.width = static_cast<int>(first.size().width());
    video.height = static_cast<int>(first.size().height());
    // The index goes in front, so that a browser can play the file while it loads.
    check(av_opt_set(context->priv_data, "movflags", "+faststart", 0));
    check(avio_open(&context->pb, context->url, AVIO_FLAG_WRITE));
    check(avformat_write_header(context, nullptr));
}

void Mp4Writer::write(const v1::VideoPacket& packet, double seconds) {
    if (!context_) start(packet);
    const double ticksPerSecond = 1 / av_q2d(context_->streams[0]->time_base);
    lastTick_ = std::max<int64_t>(lastTick_ + 1, std::llround(seconds * ticksPerSecond));
    std::string data = packet.data();
    data.append(AV_INPUT_BUFFER_PADDING_SIZE, '\0');
    AVPacket* sample = av_packet_alloc();
    sample->data = reinterpret_cast<uint8_t*>(data.data());
    sample->size = static_cast<int>(packet.data().size());
    sample->pts = sample->dts = lastTick_;
    sample->duration = std::llround(ticksPerSecond / framesPerSecond_);
    sample->flags = packet.keyframe() ? AV_PKT_FLAG_KEY : 0;
    const int result = av_write_frame(context_.get(), sample);
    av_packet_free(&sample);
    check(result);
    ++frameCount_;
}

void Mp4Writer::finish() {
    if (!context_) client::fail(grpc::ABORTED, "No frame came, so {} was not written.", client::quote(path_));
    check(av_write_trailer(context_.get()));
    check(avio_closep(&context_->pb));
    file_.commit();
}

void Mp4Writer::check(int result) const {
    if (result < 0) client::failToWrite(path_, AVUNERROR(result));
}

}  // namespace farframe::cli
