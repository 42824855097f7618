#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// Occlusion at reduced resolution. Shaders read it through upsample.glsl.
struct CoarseAo {
    std::optional<Image> image;
    uint spacing = 1;
    float sceneRadius = 1;

    void bind(Pass& pass) const { pass.read("coarseAo", image).constant("kSpacing", spacing).push(sceneRadius); }
};

struct AmbientOcclusion {
    std::optional<Image> full;
    CoarseAo coarse;
};

/// How much of the surroundings' light nearby surfaces let through to each pixel. No images if it is off.
AmbientOcclusion ambientOcclusion(const Frame& frame, const Image& depth, const Image& pyramid);

}  // namespace farframe::render
