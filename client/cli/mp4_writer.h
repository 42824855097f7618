#pragma once

#include <memory>
#include <string>

#include "client/library/support/files.h"
#include "farframe/v1/render_service.pb.h"

struct AVFormatContext;

namespace farframe::cli {

/// Stores a stream's packets as they are, so the file holds just what was streamed. It appears at `finish`.
class Mp4Writer {
public:
    Mp4Writer(const std::string& path, uint32_t framesPerSecond);

    /// The first must be a keyframe. `seconds` is when it is shown.
    void write(const v1::VideoPacket& packet, double seconds);
    void finish();

    uint32_t frameCount() const { return frameCount_; }

private:
    static constexpr uint32_t kTicksPerFrame = 1000;

    struct Close {
        void operator()(AVFormatContext* context) const;
    };

    void start(const v1::VideoPacket& first);
    void check(int result) const;

    std::string path_;
    client::PendingFile file_;
    std::unique_ptr<AVFormatContext, Close> context_;
    uint32_t framesPerSecond_;
    int64_t lastTick_ = -1;
    uint32_t frameCount_ = 0;
};

}  // namespace farframe::cli
