#include "client/viewer/model/comparison.h"

#include "client/viewer/model/addresses.h"

namespace farframe::viewer {

Comparison::Comparison(client::Connection& connection, Notices& notices, std::function<void()> wake)
    : connection_(connection), notices_(notices), wake_(std::move(wake)) {}

void Comparison::withBuffer(const v1::Tap& tap) {
    stop();
    kind_ = Kind::buffer;
    feed.tap = tap;
}

void Comparison::withSetup(const v1::View& view) {
    stop();
    kind_ = Kind::setup;
    request_.view = view;
}

void Comparison::stop() {
    kind_ = Kind::none;
    session_.reset();
    feed = Feed(1);
    result_ = {};
    subtracted_ = {};
    timeSent_.reset();
    fullScale.reset();
}

void Comparison::receive(client::LiveFrame* frame, const Session& a) {
    if (kind_ == Kind::buffer && frame != nullptr) feed.receive(*frame, a);
    if (!session_) return;
    if (auto own = session_->receive()) feed.receive(*own, *session_);
    if (session_->link() == Session::Link::ended) {
        notices_.add(Notice::Kind::error, session_->trouble());
        stop();
    }
}

void Comparison::send(Request& requestOfA, const Session& a, const Feed& feedOfA, bool withValues, Codecs codecs) {
    if (kind_ == Kind::buffer) feed.subscribe(requestOfA.subscriptions, a.description().layout(), withValues, codecs);
    if (kind_ != Kind::setup || !a.hasFrame()) return;

    // While A loads a scene, its frames have the old scene's camera.
    if (!a.progress()) follow(requestOfA, a);
    const v1::FrameLayout& layout = session_ ? session_->description().layout() : v1::FrameLayout::default_instance();
    feed.tap = feedOfA.tap;
    // Another pipeline may write the same resource in a pass of another name.
    if (findBuffer(layout, feed.tap.address()) == nullptr) {
        feed.tap.set_address(std::string(resourceOf(feedOfA.tap.address())));
    }
    request_.subscriptions.Clear();
    feed.subscribe(request_.subscriptions, layout, withValues, codecs);
    if (session_) {
        session_->send();
    } else {
        session_ = std::make_unique<Session>(connection_, request_, notices_, wake_);
    }
}

// B takes its camera and time from A's frames, not from A's inputs. So it is a frame behind, but it shows exactly an
// instant that A showed, through playback, freezing and animated cameras alike.
void Comparison::follow(const Request& requestOfA, const Session& a) {
    const v1::FrameInfo& info = a.frame().info();
    v1::View view = requestOfA.view;
    view.set_pipeline(request_.view.pipeline());
    *view.mutable_settings() = request_.view.settings();
    *view.mutable_camera() = info.camera().camera();
    if (a.frame().frozen()) *view.mutable_size() = info.size();
    view.mutable_playback()->set_speed(0);
    view.mutable_playback()->clear_time_seconds();
    if (std::exchange(timeSent_, info.time_seconds()) != info.time_seconds()) {
        view.mutable_playback()->set_time_seconds(info.time_seconds());
    }
    request_.view = std::move(view);
}

bool Comparison::inStepWith(const Session& a) const {
    return !session_ || (session_->caughtUp() && session_->atRest() && a.atRest());
}

const Comparison::Result& Comparison::subtractFrom(const Feed& a, const Session& sessionOfA) {
    if (a.values() == nullptr || feed.values() == nullptr) {
        subtracted_ = {};
        return result_ = {.obstacle = "Waiting for the values of both sides."};
    }
    const bool sameInstant = session_ ? a.current() && feed.current() && inStepWith(sessionOfA)
                                      : (a.current() && feed.current()) || a.valuesFrame() == feed.valuesFrame();
    if (!sameInstant) {
        subtracted_ = {};
        return result_ = {.obstacle = "The difference appears when the view comes to rest."};
    }
    const std::tuple operands{a.revision(), feed.revision(), a.channels(), feed.channels()};
    if (std::exchange(subtracted_, operands) != operands) {
        result_ = {.difference = subtract(*a.values(), a.channels(), *feed.values(), feed.channels())};
        if (!result_.difference) result_.obstacle = "A and B differ in size or in their number of components.";
    }
    if (result_.difference) {
        const float scale = fullScale.value_or(result_.difference->largest);
        if (std::exchange(drawnScale_, scale) != scale || !result_.image) {
            result_.image = makeImage(drawDifference(*result_.difference, scale));
        }
    }
    return result_;
}

}  // namespace farframe::viewer
