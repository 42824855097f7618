#include "server/session/capture.h"

#include <algorithm>

#include "server/messages/from_proto.h"
#include "server/session/compile_pacer.h"

namespace farframe::server {
namespace {

constexpr size_t kMostTaps = 4096;

uint64_t estimateTapBytes(const render::Tap& tap, const render::BufferInfo& buffer) {
    if (tap.at) return 0;
    if (tap.size) return uint64_t{4} * tap.size->x * tap.size->y;
    uint64_t channels = 0;
    for (const render::Field& field : buffer.meaning.fields) channels += field.components;
    if (buffer.isTable || tap.form == render::TapForm::preview) channels = 1;
    const render::uvec2 size = glm::max(buffer.size >> std::min(tap.mip, 31U), 1U);
    return 4 * channels * size.x * size.y * (tap.layer ? 1 : buffer.layers);
}

std::vector<std::string> addressesOf(const render::Tap& tap, const render::FrameLayout& layout) {
    try {
        return layout.expand(tap.address);
    } catch (const render::Error&) {
        if (tap.optional) return {};
        throw;
    }
}

/// A view is checked before its scene is loaded, so that a typing mistake is not kept waiting.
Assets openChecked(Engine& engine, const std::string& owner, const v1::View& view, const render::Progress& progress) {
    checkView(view, engine.limits);
    return engine.scenes.open(owner, view, progress);
}

}  // namespace

render::FrameRequest requestFor(const v1::View& view, const Assets& assets, const Limits& limits) {
    render::FrameRequest request = toRequest(view, limits);
    request.scene = assets.scene;
    request.environment = assets.environment;
    return request;
}

void checkTapSizes(const std::vector<render::Tap>& taps, const render::FrameLayout& layout, const Limits& limits) {
    uint64_t bytes = 0;
    size_t count = 0;
    for (const render::Tap& tap : taps) {
        for (const std::string& address : addressesOf(tap, layout)) {
            const std::string name = address.substr(0, address.find('@'));
            const auto buffer = std::ranges::find(layout.buffers, name, &render::BufferInfo::name);
            if (buffer != layout.buffers.end()) bytes += estimateTapBytes(tap, *buffer);
            if (++count > kMostTaps) {
                refuse(Code::INVALID_ARGUMENT, "That is more than {} buffers at once; ask for fewer.", kMostTaps);
            }
        }
    }
    if (bytes > limits.maxDumpSize) {
        refuseOverLimit("max-dump-size", "These buffers take {}, which is more than {}; ask for fewer at a time",
                        describeBytes(bytes), describeBytes(limits.maxDumpSize));
    }
}

std::shared_ptr<const render::FrameDescription> describeView(Engine& engine, const std::string& owner,
                                                             const v1::View& view, const render::Progress& progress) {
    const Assets assets = openChecked(engine, owner, view, progress);
    render::FrameRequest request = requestFor(view, assets, engine.limits);
    request.exact = true;  // or the passes that wait for background work would be missing
    return render::Renderer(engine.device).describe(request);
}

Capture captureStill(Engine& engine, const std::string& owner, const v1::DumpRequest::Still& still,
                     const ChooseTaps& chooseTaps, const render::Progress& progress) {
    Capture capture{.view = still.view(), .number = std::max(still.frames(), 1U)};
    if (capture.number > engine.limits.maxDumpFrames) {
        refuseOverLimit("max-dump-frames", "{} frames are more than {}; ask for fewer", capture.number,
                        engine.limits.maxDumpFrames);
    }
    capture.view.mutable_settings()->insert({"quality", "high"});
    capture.view.mutable_settings()->insert({"adaptive", "false"});
    const Assets assets = openChecked(engine, owner, capture.view, progress);
    capture.scene = assets.scene;

    render::Renderer renderer(engine.device);
    render::FrameRequest request = requestFor(capture.view, assets, engine.limits);
    request.exact = true;
    const auto description = renderer.describe(request);
    const std::vector<render::Tap> taps = chooseTaps(description->layout, request.size);
    checkTapSizes(taps, description->layout, engine.limits);

    if (engine.deviceShare.hasLiveFrames(currentTime())) {
        render::FrameRequest tapped = request;
        tapped.taps = taps;
        for (CompilePacer pacer; pacer.advance(renderer, tapped);) progress("compiling shaders", 0, 0);
    }
    for (uint64_t done = 0; done < capture.number; ++done) {
        const auto report = [&] { progress("rendering", done, capture.number); };
        const auto submit = [&] { return renderer.render(request); };
        request.framesToCome = capture.number - done - 1;
        if (request.framesToCome == 0) request.taps = taps;
        report();
        engine.deviceShare.runStill([&] { capture.frame = engine.scenes.withRoom(submit)(); }, report);
    }
    return capture;
}

}  // namespace farframe::server
