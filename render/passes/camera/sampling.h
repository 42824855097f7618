#pragma once

#include "render/passes/frame.h"
#include "render/request/frame_request.h"

namespace farframe::render {

enum class Antialiasing { none, fxaa, taa };

Antialiasing antialiasing(const Frame& frame);

/// Makes `frame.view` as large as `resolution.scale` asks while anything moves, and as the output at rest.
/// `jitter` is in its pixels, and unset unless samples are gathered over frames.
void resampleView(Frame& frame, std::optional<vec2> jitter);

/// Ever smaller views, for a pipeline's quality steps. `others` come in where half the width is not enough.
std::vector<QualityStep> resolutionSteps(double streamScale, const std::vector<QualityStep>& others);

}  // namespace farframe::render
