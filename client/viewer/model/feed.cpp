#include "client/viewer/model/feed.h"

#include <algorithm>
#include <cmath>

#include "client/viewer/model/addresses.h"

namespace farframe::viewer {
namespace {

// Lossless values are large. While the view moves they come at about this rate before compression; at rest, at once.
constexpr double kValueBytesPerSecond = 2e6;
constexpr double kValueBytesEveryFrame = 64e3;

// For a buffer such as a shadow map, whose shape is not the frame's.
constexpr uint32_t kOddVideoSide = 768;

float intervalFor(const v1::Buffer& buffer, const v1::Tap& tap) {
    const v1::Size size = mipSize(buffer, tap.mip());
    double bytes = 4.0 * size.width() * size.height() * (tap.has_layer() ? 1 : std::max(buffer.layers(), 1U));
    if (buffer.kind() == v1::Buffer::KIND_IMAGE) {
        uint32_t channels = 0;
        for (const v1::Field& field : buffer.meaning().fields()) channels += field.components();
        bytes *= channels;
    }
    // In whole seconds, so that each small change of resolution does not change the subscription.
    return bytes <= kValueBytesEveryFrame ? 0 : static_cast<float>(std::ceil(bytes / kValueBytesPerSecond));
}

void addLossless(v1::Input::Subscriptions& subscriptions, uint32_t id, const v1::Tap& tap, v1::Form form,
                 float interval) {
    v1::Subscription& subscription = *subscriptions.add_subscriptions();
    subscription.set_id(id);
    *subscription.mutable_tap() = tap;
    subscription.mutable_lossless()->set_form(form);
    subscription.set_interval_seconds(interval);
}

}  // namespace

uint32_t freshSubscriptionId() {
    static uint32_t last = 100;
    return ++last;
}

Feed::Feed(uint32_t videoId) : videoId_(videoId) {
    tap.set_address(std::string(kFinal));
}

void Feed::show(const std::string& address, const v1::FrameLayout& layout) {
    if (resourceOf(address) != resourceOf(tap.address())) {
        tap.clear_mip();
        tap.clear_preview();
        tap.set_layer(0);
        logarithmic = false;
    }
    tap.set_address(address);
    if (const v1::Buffer* buffer = findBuffer(layout, address)) confine(tap, *buffer);
}

void Feed::subscribe(v1::Input::Subscriptions& subscriptions, const v1::FrameLayout& layout, bool withValues,
                     Codecs codecs) {
    const v1::Buffer* buffer = findBuffer(layout, tap.address());
    if (buffer != nullptr) confine(tap, *buffer);
    const bool image = buffer != nullptr && buffer->kind() == v1::Buffer::KIND_IMAGE;

    // A table is shown as numbers, under the final picture.
    v1::Subscription& video = *subscriptions.add_subscriptions();
    video.set_id(videoId_);
    video.mutable_tap()->set_address(std::string(kFinal));
    if (image) *video.mutable_tap() = tap;
    if (image && isOneLayer(*buffer, tap) && !hasShapeOfFrame(*buffer, layout)) {
        *video.mutable_video()->mutable_size() = shapedLike(buffer->size(), kOddVideoSide, kOddVideoSide);
    }
    video.mutable_video()->set_lossless_still(true);
    video.mutable_video()->mutable_codecs()->Add(codecs.begin(), codecs.end());

    if (buffer != nullptr && (withValues || !image)) {
        subscribeToValues(subscriptions, *buffer);
    } else {
        dropValues();
    }
}

void Feed::subscribeToValues(v1::Input::Subscriptions& subscriptions, const v1::Buffer& buffer) {
    v1::Tap plain = tap;
    plain.clear_preview();
    if (!same(plain, valuesTap_)) {
        dropValues();
        valuesTap_ = plain;
        valuesId_ = freshSubscriptionId();
    }
    if (!same(tap, exactTap_)) {
        exactTap_ = tap;
        exactId_ = freshSubscriptionId();
        exact_.reset();
    }
    const float interval = intervalFor(buffer, tap);
    everyFrame_ = interval == 0;
    addLossless(subscriptions, valuesId_, plain, v1::FORM_VALUES, interval);
    if (isOneLayer(buffer, tap)) {
        addLossless(subscriptions, exactId_, tap, v1::FORM_PREVIEW, interval);
    }
}

void Feed::dropValues() {
    valuesTap_.Clear();
    exactTap_.Clear();
    values_.reset();
    exact_.reset();
    analysis_.reset();
}

void Feed::receive(client::LiveFrame& frame, const Session& session) {
    if (auto picture = frame.pictures.extract(videoId_)) {
        video_ = makeImage(std::move(picture.mapped()));
        stillShown_ = false;
    }
    if (auto still = frame.arrays.extract(videoId_)) {
        video_ = makeImage(std::move(still.mapped()));
        stillShown_ = true;
    }
    if (valuesTap_.address().empty()) return;

    if (auto values = frame.arrays.extract(valuesId_)) {
        values_ = std::move(values.mapped());
        valuesFrame_ = renderedNumber(frame.frame);
        valuesMoment_ = session.moment();
        ++revision_;
        analysis_.reset();
    }
    if (auto exact = frame.arrays.extract(exactId_)) {
        exact_ = makeImage(std::move(exact.mapped()));
        exactMoment_ = session.moment();
        analysis_.reset();
    }
    // The server brings every subscription up to date before a frame is idle.
    if (frame.frame.idle()) valuesMoment_ = exactMoment_ = session.moment();
    if (exactMoment_ != valuesMoment_) exact_.reset();
    current_ = valuesMoment_ == session.moment() && (session.atRest() || everyFrame_);
}

const Analysis* Feed::analysis() {
    if (!values_) return nullptr;
    if (analysis_ && analysis_->channels == channels() && analysedLogarithmic_ == logarithmic) return &*analysis_;

    Analysis& result = analysis_.emplace(Analysis{.channels = channels()});
    analysedLogarithmic_ = logarithmic;
    result.statistics = measure(*values_, result.channels);
    result.histogram = countValues(*values_, result.channels, Axis::covering(result.statistics, logarithmic));
    if (result.statistics.nans + result.statistics.infinities > 0) {
        result.marks = makeImage(markNonFinite(*values_, result.channels));
    }
    const v1::Field* field = shownField(values_->info.buffer().meaning(), tap.preview());
    if (exact_ && field != nullptr && result.channels.count == 1) {
        result.ramp = sampleRamp(*values_, result.channels.first, result.histogram, *exact_);
        for (const auto& [value, name] : field->legend()) {
            if (const auto color = sampleColor(*values_, result.channels.first, value, *exact_)) {
                result.legend[value] = *color;
            }
        }
    }
    return &result;
}

}  // namespace farframe::viewer
