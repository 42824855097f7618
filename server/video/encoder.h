#pragma once

#include <array>
#include <memory>
#include <string>

#include "server/video/picture.h"

namespace farframe::server {

/// Numbered like VideoPacket.Codec.
enum class Codec { h264 = 1, hevc, h264Full, hevcFull };
inline constexpr std::array kCodecs{Codec::h264, Codec::hevc, Codec::h264Full, Codec::hevcFull};

/// Such as "HEVC 4:4:4".
const char* nameOf(Codec codec);

enum class EncoderFamily { nvenc, vaapi, software };

struct EncoderKind {
    EncoderFamily family = EncoderFamily::software;
    Codec codec = Codec::h264;
    /// The frames are rendered on the same cores, so time is dearer than bits.
    bool hasty = false;

    /// libavcodec's name for it.
    std::string name() const;
};

struct EncodedPicture {
    std::string bytes;
    bool keyframe = false;
};

/// One libavcodec encoder at one size, set for low delay: each picture comes out at once, the first as a keyframe,
/// and none takes much more than its budget of bits.
class Encoder {
public:
    Encoder(EncoderKind kind, uvec2 size, double bitsPerPicture);
    ~Encoder();

    /// Whether the encoder can go on under this budget. If not, open another.
    bool adoptBudget(double bitsPerPicture);

    EncodedPicture encode(const Picture& picture, bool keyframe);

private:
    struct Implementation;
    std::unique_ptr<Implementation> implementation_;
};

}  // namespace farframe::server
