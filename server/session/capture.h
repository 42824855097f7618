#pragma once

#include <functional>
#include <vector>

#include "farframe/v1/render_service.pb.h"
#include "server/session/engine.h"

namespace farframe::server {

/// One frame with buffers of the caller's choice, for a dump or a probe.
struct Capture {
    v1::View view;
    uint64_t number = 0;
    render::FrameResult frame;
};

/// Given the frame that is about to be captured.
using ChooseTaps = std::function<std::vector<render::Tap>(const render::FrameLayout& layout, render::uvec2 size)>;

render::FrameRequest requestFor(const v1::View& view, const Assets& assets, const Limits& limits);

/// Refuses taps that would copy more than the limit, before any memory is taken.
void checkTapSizes(const std::vector<render::Tap>& taps, const render::FrameLayout& layout, const Limits& limits);

}  // namespace farframe::server
