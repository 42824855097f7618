#pragma once

#include "render/passes/geometry/instances/draw_arguments.h"
#include "render/passes/simulation/ripples/ripples.h"

namespace farframe::render {

/// What a pipeline knows of the opaque surface at each pixel.
struct OpaqueSurfaces {
    DrawList draws;
    Image depthStencil;  // before any glass has written to it
    Image depth;
    Image instances;
    std::optional<Image> normals;  // as in `gbuffer_normal`; without them, `draws` is drawn again
};

/// Offers `front_depth`, `front_normal`, `front_object_id` and `front_material_id`: the nearest visible surface of any
/// kind. It does no work until one of them is tapped.
void frontSurfaces(const Frame& frame, const SceneBuffers& scene, const Ripples& ripples, const OpaqueSurfaces& opaque);

}  // namespace farframe::render
