#pragma once

#include <span>

#include "render/passes/frame.h"
#include "render/request/frame_request.h"

namespace farframe::render {

struct Pipeline {
    const char* name;
    /// Declares a frame, and gives its image `final`.
    Image (*declare)(Frame& frame);
    std::vector<QualityStep> (*qualitySteps)(double streamScale);
};

/// The first is the default.
std::span<const Pipeline> pipelines();

extern const Pipeline kClusteredPipeline;
extern const Pipeline kClassicPipeline;
extern const Pipeline kForwardPipeline;

}  // namespace farframe::render
