#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

/// Shaders read it through exposure.glsl.
struct Exposure {
    History<Image> luminance;
    History<Buffer> state;

    void bind(Pass& pass) const { pass.read("Exposure", state.current); }
};

/// Finds the exposure from the frame before this one. After a cut there is none, and it waits for meterLuminance.
Exposure whitePoint(const Frame& frame);

/// Measures this frame for the next. It comes after all passes that light the scene.
void meterLuminance(const Frame& frame, const Exposure& exposure, const Image& hdr, const Image& depthStencil);

/// The setting `exposure.compensation`.
float exposureCompensation(const Settings& settings);

}  // namespace farframe::render
