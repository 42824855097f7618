#pragma once

#include "render/passes/camera/bloom/bloom.h"
#include "render/passes/camera/lens_flaws.h"

namespace farframe::render {

/// The curve that the settings choose. Shaders apply it through tone_curve.glsl.
struct ToneCurve {
    explicit ToneCurve(const Frame& frame);

    void bind(Pass& pass) const { pass.constant("kToneCurve", index).constant("kDithers", dithers); }

    uint index;
    bool dithers;
};

LensFlaws lensFlaws(const Frame& frame);

struct TonemapInputs {
    Image radiance;
    std::optional<Bloom> bloom;
    Exposure exposure;
    LensFlaws lens;
    std::optional<Image> matte;  // unless the background is the sky
};

/// `picture` is as large as the radiance.
void tonemap(const Frame& frame, const TonemapInputs& inputs, const Image& picture);

}  // namespace farframe::render
