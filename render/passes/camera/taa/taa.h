#pragma once

#include "render/passes/camera/exposure/exposure.h"
#include "render/passes/camera/lens_flaws.h"
#include "render/passes/camera/motion.h"

namespace farframe::render {

/// In pixels. It is zero after a cut, in a dump's last frame, and once a view at rest has converged: depth, normals and
/// IDs that are read then belong to the pixels' centres.
vec2 taaJitter(const Frame& frame);

// All gather the view's jittered samples into an image of the output's size. A view at rest gets the plain mean of
// its frames, once the passes before have converged.

Image taaOfRadiance(const Frame& frame, const Image& hdr, const Motion& motion, const Exposure& exposure);

/// Gives `final`, with the lens's distortion.
Image taaOfPicture(const Frame& frame, const Image& picture, const Motion& motion, const LensFlaws& lens);

/// The same for a layer: see declareLayer.
Image taaOfLayer(const Frame& frame, const Image& layer, const Motion& motion, const LensFlaws& lens);

}  // namespace farframe::render
