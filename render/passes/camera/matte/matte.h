#pragma once

#include <functional>

#include "render/passes/shading/ground_shadow/ground_shadow.h"

namespace farframe::render {

/// Blends all that is transparent over a picture.
using DrawTransparent = std::function<void(const Image& picture, const Image& depthStencil)>;

/// Calls `draw` for `picture`, which is black where nothing is, and gives the image `matte`: how much of the background
/// shows through each pixel, and the ground's light there.
///
/// With `seesThrough`, it draws a second time before a bright background, and takes the difference (Smith and Blinn
/// 1996). So whatever bends, blurs or tints the picture does the same to the matte.
Image drawWithMatte(const Frame& frame, const Image& picture, const Image& depthStencil, const GroundShadow& ground,
                    bool seesThrough, const DrawTransparent& draw);

/// The scene over the background's colour, or if that is transparent over black, with its opacity.
Image declareLayer(const Frame& frame, std::string_view name);
Meaning layerMeaning(std::string description);

/// Makes `final` of an anti-aliased layer, and `cutout` too if the background is transparent.
Image presentLayer(const Frame& frame, const Image& layer);

}  // namespace farframe::render
