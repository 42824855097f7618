#pragma once

#include "render/passes/indirect/global_light/global_light.h"
#include "render/passes/shading/local_light/local_light.h"

namespace farframe::render {

/// Declares `hdr`, and fills it where there is a surface. Below high quality it works the light out by itself, so
/// that the passes which write the light images run only while those are tapped.
Image integrate(const Frame& frame, const GBuffer& gbuffer, const Image& depth, const BrdfTable& brdf,
                const GlobalLight& global, const LocalLight& local);

}  // namespace farframe::render
