#pragma once

#include <memory>

#include "client/viewer/model/difference.h"
#include "client/viewer/model/feed.h"

namespace farframe::viewer {

/// Side B of a comparison. Side A is whatever the viewer shows otherwise.
class Comparison {
public:
    /// B is another buffer of the same frame, or the same buffer from a second session that has its own pipeline and
    /// settings and follows A in all else.
    enum class Kind { none, buffer, setup };
    enum class Display { wipe, difference };

    Comparison(client::Connection& connection, Notices& notices, std::function<void()> wake);

    Feed feed{1};
    Display display = Display::wipe;
    /// The share of the width that A has.
    float wipe = 0.5F;
    /// The difference that is drawn brightest. Unset means the largest.
    std::optional<float> fullScale;

    Kind kind() const { return kind_; }
    void withBuffer(const v1::Tap& tap);
    void withSetup(const v1::View& view);
    void stop();
    /// For Kind::setup: edit its pipeline and settings. The rest is overwritten.
    v1::View& setup() { return request_.view; }
    /// Null unless the kind is `setup`.
    const Session* session() const { return session_.get(); }

    /// `frame` is A's newest, or null.
    void receive(client::LiveFrame* frame, const Session& a);
    /// Adds to A's subscriptions, or keeps the second session in step with A.
    void send(Request& requestOfA, const Session& a, const Feed& feedOfA, bool withValues, Codecs codecs);

    struct Result {
        std::optional<Difference> difference;
        Image image;
        /// Why there is none, in a sentence.
        std::string obstacle;
    };
    /// From both sides' lossless values. It is worked out anew only when both show the same instant.
    const Result& subtractFrom(const Feed& a, const Session& sessionOfA);

private:
    void follow(const Request& requestOfA, const Session& a);
    bool inStepWith(const Session& a) const;

    client::Connection& connection_;
    Notices& notices_;
    std::function<void()> wake_;
    Kind kind_ = Kind::none;
    Request request_;
    std::optional<double> timeSent_;
    std::unique_ptr<Session> session_;

    Result result_;
    std::tuple<uint64_t, uint64_t, Channels, Channels> subtracted_;
    float drawnScale_ = 0;
};

}  // namespace farframe::viewer
