#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// The two halves of shading.glsl's Lighting, at each pixel.
struct LightImages {
    Image diffuse;
    Image specular;
};

/// Declares `<kind>_diffuse` and `<kind>_specular`, for the light from `sources`.
LightImages declareLightImages(const Frame& frame, std::string_view kind, std::string_view sources);

}  // namespace farframe::render
