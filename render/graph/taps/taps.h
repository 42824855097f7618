#pragma once

#include "render/graph/addresses.h"
#include "render/graph/tap.h"

namespace farframe::render {

/// Gives a tap's result once the frame is done. Call it once.
using PendingTap = std::function<TapResult()>;

/// What the tap's address stands for. Throws if that is nothing, unless the tap is optional.
std::vector<std::string> addressesOf(const FrameLayout& layout, const Tap& tap);

/// Adds steps that copy each tapped version to the host, right after the pass that writes it. This comes last in
/// declaring a frame: `addresses` is out of date afterwards.
std::vector<PendingTap> attachTaps(Graph& graph, const Addresses& addresses, std::span<const Tap> taps,
                                   Decoding decoding = Decoding::onDevice);

}  // namespace farframe::render
