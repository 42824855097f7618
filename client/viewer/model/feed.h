#pragma once

#include <map>
#include <optional>

#include "client/viewer/model/image.h"
#include "client/viewer/model/session.h"
#include "client/viewer/model/values.h"

namespace farframe::viewer {

using Codecs = std::span<const v1::VideoPacket::Codec>;

/// An id that no subscription has had, so that what is still on its way for an old one is not taken for the new.
uint32_t freshSubscriptionId();

/// What is worked out from a buffer's values.
struct Analysis {
    Channels channels;
    Statistics statistics;
    Histogram histogram;
    /// For a single channel: the preview's colour for each bin, and for each value of an enumeration.
    std::array<Rgba, Histogram::kBins> ramp{};
    std::map<uint32_t, Rgba> legend;
    /// Null if every value is finite.
    Image marks;
};

/// One buffer on show: its video and, when numbers are wanted, its lossless values and picture.
class Feed {
public:
    explicit Feed(uint32_t videoId);

    v1::Tap tap;
    bool logarithmic = false;

    /// Another version of the same resource keeps the mip, layer, field and range.
    void show(const std::string& address, const v1::FrameLayout& layout);

    void subscribe(v1::Input::Subscriptions& subscriptions, const v1::FrameLayout& layout, bool withValues,
                   Codecs codecs);
    void receive(client::LiveFrame& frame, const Session& session);

    /// The best picture there is of the newest frame. Null before the first.
    const Image& picture() const { return current() && exact_ ? exact_ : video_; }
    bool lossless() const { return stillShown_ || (current() && exact_); }

    /// Null until they have come. While the view moves they are of an earlier frame than the picture.
    const client::Array* values() const { return values_ ? &*values_ : nullptr; }
    uint64_t valuesFrame() const { return valuesFrame_; }
    /// Whether the values are those of the picture, and will not fall behind with the very next frame.
    bool current() const { return values_ && current_; }
    /// Changes whenever the values do.
    uint64_t revision() const { return revision_; }
    Channels channels() const { return shownChannels(values_->info, tap.preview()); }
    /// Null without values.
    const Analysis* analysis();

private:
    void subscribeToValues(v1::Input::Subscriptions& subscriptions, const v1::Buffer& buffer);
    void dropValues();

    uint32_t videoId_;
    Image video_;
    bool stillShown_ = false;

    v1::Tap valuesTap_;
    uint32_t valuesId_ = 0;
    std::optional<client::Array> values_;
    uint64_t valuesFrame_ = 0;
    uint64_t valuesMoment_ = 0;
    uint64_t revision_ = 0;
    bool everyFrame_ = false;
    bool current_ = false;

    v1::Tap exactTap_;
    uint32_t exactId_ = 0;
    Image exact_;
    uint64_t exactMoment_ = 0;

    std::optional<Analysis> analysis_;
    bool analysedLogarithmic_ = false;
};

}  // namespace farframe::viewer
