#pragma once

#include <span>

#include "render/scene/camera.h"
#include "render/scene/scene.h"

namespace farframe::render {

struct PlacedObject {
    WorldBounds bounds;
    uint64_t triangles = 0;
};

/// The bounds of what a person would call the scene: all objects but a few far from the rest.
/// Never empty, and never a point.
WorldBounds boundsWithoutStrays(std::span<const PlacedObject> objects);

struct PlacedCamera {
    SceneCamera camera;
    dmat4 worldFromNode{1};
    std::optional<double> focus;  // see Node
};

/// Fills in what `request` leaves open from `own`, or else by framing `bounds`. The clip planes come from the
/// bounds and the distance to the target, so they hold at any scale.
Camera resolveCamera(const CameraRequest& request, const std::optional<PlacedCamera>& own, const WorldBounds& bounds,
                     const WorldBounds& boundsWithStrays, uvec2 size);

}  // namespace farframe::render
