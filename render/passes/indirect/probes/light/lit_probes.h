#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

class ProbeSet;

/// A set's probes in this frame's graph.
struct LitProbes {
    Buffer grid;                 // ProbeGrid
    Image packed;                // see packed_probe.glsl
    Buffer cubeSites;            // of CubeSite
    std::optional<Image> cubes;  // prefiltered, the sky first; none if the scene has no enclosed space
    std::shared_ptr<const ProbeSet> set;
};

/// Imports the set's images, or declares the passes that make and publish them. It must have a capture.
LitProbes lightProbes(const Frame& frame, const std::shared_ptr<ProbeSet>& set);

}  // namespace farframe::render
