#include "client/viewer/model/session.h"

#include <algorithm>

namespace farframe::viewer {

Session::Session(client::Connection& connection, Request& request, Notices& notices, std::function<void()> wake)
    : request_(request), notices_(notices), inbox_(std::move(wake)) {
    live_ = std::make_unique<client::LiveSession>(connection, firstInput(request_), listener());
    request_.forgetWhatHappensOnce();
    sent_ = request_;
}

Session::Session(client::Connection& connection, const v1::WatchRequest::Join& join, Request& request, Notices& notices,
                 std::function<void()> wake)
    : request_(request), notices_(notices), inbox_(std::move(wake)), link_(Link::open) {
    spectator_ = std::make_unique<client::Spectator>(connection, join, listener());
}

Session::~Session() {
    {
        const std::scoped_lock lock(slotMutex_);
        closing_ = true;
    }
    slotFreed_.notify_all();
    live_.reset();
    spectator_.reset();
}

client::SessionListener Session::listener() {
    const auto losing = [this](Link link) {
        return [this, link](const client::Error& error) {
            inbox_.post([this, link, text = std::string(error.what())] {
                link_ = link;
                trouble_ = text;
                progress_.reset();
                id_.clear();
            });
        };
    };
    const auto opening = [this](const v1::SessionOpened& opened) {
        inbox_.post([this, id = opened.session_id()] {
            link_ = Link::open;
            id_ = id;
            renderedNumber_ = awaited_ = 0;
        });
    };
    return {
        .onFrame = [this](client::LiveFrame frame) { handOver(std::move(frame)); },
        .onOpened = opening,
        .onProgress = [this](const v1::Progress& now) { inbox_.post([this, now] { progress_ = now; }); },
        .onRejected = [this](const v1::Rejection& refusal) { inbox_.post([this, refusal] { takeBack(refusal); }); },
        .onInterrupted = losing(Link::interrupted),
        .onEnded = losing(Link::ended),
    };
}

void Session::handOver(client::LiveFrame frame) {
    std::unique_lock lock(slotMutex_);
    slotFreed_.wait(lock, [this] { return !slot_ || closing_; });
    slot_ = std::move(frame);
    lock.unlock();
    // Through the inbox, so that the frame keeps its place among the other events.
    inbox_.post([this] { frameAnnounced_ = true; });
}

std::optional<client::LiveFrame> Session::receive() {
    inbox_.open();
    if (!std::exchange(frameAnnounced_, false)) return std::nullopt;

    std::unique_lock lock(slotMutex_);
    std::optional<client::LiveFrame> frame = std::exchange(slot_, std::nullopt);
    lock.unlock();
    slotFreed_.notify_all();
    note(*frame);
    return frame;
}

void Session::note(const client::LiveFrame& frame) {
    // The wait for a scene to load says nothing of the stream.
    if (!hasFrame() || progress_) meter_ = {};
    const std::optional<double> latencyMs = hasFrame() && !progress_ ? frame.latencyMs : std::nullopt;
    const auto& known = frame_.info().warnings();
    for (const std::string& warning : frame.frame.info().warnings()) {
        if (std::ranges::find(known, warning) == known.end()) notices_.add(Notice::Kind::warning, warning);
    }
    frame_ = frame.frame;
    description_ = frame.description;
    decodeMs_ = frame.decodeMs;
    if (caughtUp()) progress_.reset();
    if (std::exchange(renderedNumber_, renderedNumber(frame_)) != renderedNumber(frame_)) ++moment_;
    meter_.record(Clock::now(), latencyMs, frame.wireBytes, atRest());
}

void Session::takeBack(const v1::Rejection& rejection) {
    notices_.add(Notice::Kind::error, rejection.message());
    progress_.reset();
    if (awaited_ == rejection.input_sequence()) awaited_ = 0;
    request_.view = live_->view();
    request_.forgetWhatHappensOnce();
    sent_.view = request_.view;
}

void Session::send() {
    if (watching()) return;
    std::vector<v1::Input> inputs = inputsBetween(sent_, request_);
    if (inputs.empty()) return;
    for (v1::Input& input : inputs) awaited_ = live_->send(std::move(input));
    request_.forgetWhatHappensOnce();
    sent_ = request_;
}

const v1::Description& Session::description() const {
    return description_ ? *description_ : v1::Description::default_instance();
}

uint64_t renderedNumber(const v1::Frame& frame) {
    return frame.repeat_of() != 0 ? frame.repeat_of() : frame.info().number();
}

}  // namespace farframe::viewer
