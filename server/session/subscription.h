#pragma once

#include <optional>
#include <vector>

#include "farframe/v1/render_service.pb.h"
#include "server/session/engine.h"

namespace farframe::server {

/// The first of the client's codecs that the server offers.
Codec chooseCodec(const google::protobuf::RepeatedField<int>& wanted, const EncoderCatalog& encoders);

/// A v1::Subscription that has been checked.
struct Subscription {
    struct Video {
        Codec codec = Codec::h264;
        uint32_t kilobitsPerSecond = 0;
        bool losslessStill = false;
    };

    uint32_t id = 0;
    render::Tap tap;
    std::optional<Video> video;
    Seconds interval{0};
    std::string fingerprint;

    bool travelsAsVideo(bool closing) const { return video && !(closing && video->losslessStill); }
    /// `frameSize` has been scaled already.
    render::Tap tapFor(uvec2 frameSize, double resolutionScale, bool closing) const;
};

using Subscriptions = std::vector<Subscription>;

Subscriptions toSubscriptions(const v1::Input::Subscriptions& message, const Engine& engine);
/// `final` as video.
Subscriptions defaultSubscriptions(const Engine& engine);

uvec2 scaledSize(uvec2 size, double scale);

}  // namespace farframe::server
