#pragma once

#include "render/passes/geometry/gbuffer/gbuffer.h"

namespace farframe::render {

/// Spreads diffuse light under the surfaces that scatter it, and gives the image that holds the result. Unset
/// if there are none.
std::optional<Image> subsurface(const Frame& frame, const SceneBuffers& scene, const GBuffer& gbuffer,
                                const Image& depth, const Image& diffuse);

}  // namespace farframe::render
