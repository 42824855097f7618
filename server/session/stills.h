#pragma once

#include "server/session/capture.h"

namespace farframe::server {

/// Waits for the device. Call it once, on any thread.
using PendingCapture = std::function<Capture()>;

/// What is wanted of a still.
struct StillOrder {
    v1::View view;
    uint32_t frames = 0;
    std::vector<render::Tap> taps;
    bool brief = false;                    // see FrameRequest
    std::optional<v1::View> motionTarget;  // if set, the tap `motion` leads there
};

/// One call's still views. Each looks as if a new renderer had made it, so that nothing but the request decides it.
class Stills {
public:
    Stills(Engine& engine, std::string owner, render::Progress progress);

    std::shared_ptr<const render::FrameDescription> describe(const v1::View& view);
    uint32_t listNodes(const v1::View& view, const render::NodeQuery& query, const render::NodeVisitor& visit);

    /// While nobody else needs the device, it returns as soon as the last frame is on the device.
    PendingCapture submit(StillOrder order);
    /// For taps that depend on the frame's layout.
    Capture capture(const v1::DumpRequest::Still& still, const ChooseTaps& chooseTaps);

private:
    render::FrameRequest open(const v1::View& view);
    WarmRenderer& rendererFor(const std::string& kind);
    void prove(WarmRenderer& warm, const v1::View& view, const render::FrameRequest& request);
    render::PendingFrame run(const v1::View& view, render::FrameRequest request, uint32_t frames);
    render::PendingFrame runFlow(v1::View view, const v1::View& target, render::Tap tap);

    Engine* engine_;
    std::string owner_;
    render::Progress progress_;
    Assets assets_;
    std::map<std::string, std::shared_ptr<WarmRenderer>> renderers_;
};

}  // namespace farframe::server
