#pragma once

#include <condition_variable>
#include <memory>
#include <optional>

#include "client/library/spectator.h"
#include "client/viewer/model/inbox.h"
#include "client/viewer/model/meter.h"
#include "client/viewer/model/notices.h"
#include "client/viewer/model/request.h"

namespace farframe::viewer {

/// A live session as the interface's thread sees it.
class Session {
public:
    enum class Link { opening, open, interrupted, ended };

    Session(client::Connection& connection, Request& request, Notices& notices, std::function<void()> wake);
    /// Somebody else's session, which takes no requests.
    Session(client::Connection& connection, const v1::WatchRequest::Join& join, Request& request, Notices& notices,
            std::function<void()> wake);
    ~Session();

    /// Takes in what has happened, and returns the next frame if one has come. After a refusal, the request's view is
    /// put back to what the server has.
    std::optional<client::LiveFrame> receive();
    /// Tells the server what has changed in the request.
    void send();

    bool watching() const { return spectator_ != nullptr; }
    Link link() const { return link_; }
    /// Why it was interrupted or has ended.
    const std::string& trouble() const { return trouble_; }
    const std::string& id() const { return id_; }
    /// Set while the server is loading.
    const std::optional<v1::Progress>& progress() const { return progress_; }

    bool hasFrame() const { return description_ != nullptr; }
    /// The newest frame. Both are empty before the first.
    const v1::Frame& frame() const { return frame_; }
    const v1::Description& description() const;
    /// Changes with each frame that was rendered anew, across reconnections too.
    uint64_t moment() const { return moment_; }
    /// Whether the newest frame will stay for now.
    bool atRest() const { return frame_.idle() || frame_.frozen(); }
    /// Whether the newest frame reflects every input.
    bool caughtUp() const { return frame_.input_sequence() >= awaited_; }

    const Meter& meter() const { return meter_; }
    double decodeMs() const { return decodeMs_; }

private:
    client::SessionListener listener();
    void handOver(client::LiveFrame frame);
    void note(const client::LiveFrame& frame);
    void takeBack(const v1::Rejection& rejection);

    Request& request_;
    Request sent_;
    Notices& notices_;
    Inbox inbox_;

    Link link_ = Link::opening;
    std::string trouble_;
    std::string id_;
    std::optional<v1::Progress> progress_;
    v1::Frame frame_;
    std::shared_ptr<const v1::Description> description_;
    uint64_t moment_ = 0;
    uint64_t renderedNumber_ = 0;
    uint64_t awaited_ = 0;
    Meter meter_;
    double decodeMs_ = 0;

    // One frame at a time waits for the interface. The next is not acknowledged meanwhile, so a window that draws
    // slowly slows the server down.
    std::mutex slotMutex_;
    std::condition_variable slotFreed_;
    std::optional<client::LiveFrame> slot_;
    bool closing_ = false;
    bool frameAnnounced_ = false;

    std::unique_ptr<client::LiveSession> live_;
    std::unique_ptr<client::Spectator> spectator_;
};

/// The number of the frame that was rendered, which a repeat shows again.
uint64_t renderedNumber(const v1::Frame& frame);

}  // namespace farframe::viewer
