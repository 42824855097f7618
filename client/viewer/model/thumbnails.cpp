#include "client/viewer/model/thumbnails.h"

#include "client/viewer/model/addresses.h"
#include "client/viewer/model/feed.h"

namespace farframe::viewer {
namespace {

constexpr std::chrono::milliseconds kScrollPause{150};
constexpr float kThumbnailInterval = 1.5F;
constexpr size_t kMostThumbnails = 40;

}  // namespace

Image Thumbnails::of(const std::string& address, uint32_t width, uint32_t height) {
    size_.set_width(width);
    size_.set_height(height);
    if (asked_.size() < kMostThumbnails) asked_.insert(address);
    return entries_[address].image;
}

void Thumbnails::subscribe(v1::Input::Subscriptions& subscriptions, const v1::FrameLayout& layout) {
    if (asked_ != askedBefore_) askedSince_ = Clock::now();
    if (subscribed_.empty() || Clock::now() - askedSince_ > kScrollPause) subscribed_ = asked_;
    askedBefore_ = std::exchange(asked_, {});

    for (auto& [address, entry] : entries_) {
        const v1::Buffer* buffer = findBuffer(layout, address);
        if (buffer == nullptr || !subscribed_.contains(address)) {
            entry.id = 0;
            continue;
        }
        if (entry.id == 0) entry.id = freshSubscriptionId();
        v1::Subscription& subscription = *subscriptions.add_subscriptions();
        subscription.set_id(entry.id);
        subscription.mutable_tap()->set_address(address);
        if (buffer->layers() > 1) subscription.mutable_tap()->set_layer(0);
        subscription.mutable_lossless()->set_form(v1::FORM_PREVIEW);
        *subscription.mutable_lossless()->mutable_size() =
            buffer->kind() == v1::Buffer::KIND_IMAGE ? shapedLike(buffer->size(), size_.width(), size_.height())
                                                     : size_;
        subscription.set_interval_seconds(kThumbnailInterval);
    }
}

void Thumbnails::receive(client::LiveFrame& frame) {
    for (auto& [address, entry] : entries_) {
        if (entry.id != 0) {
            if (auto preview = frame.arrays.extract(entry.id)) entry.image = makeImage(std::move(preview.mapped()));
        } else if (frame.frame.repeat_of() == 0 || frame.frame.frozen()) {
            entry.image.reset();  // of another frame now, and nothing will refresh it
        }
    }
}

}  // namespace farframe::viewer
