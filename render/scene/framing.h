#pragma once

#include <functional>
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

struct Framing {
    dmat3 uprightFromWorld{1};  // turns the world's up to +Y
    /// The most that any point to be shown has of a direction. Unset: the corners of the bounds are shown.
    std::function<double(const dvec3& direction)> reach;
};

/// Fills in what `request` leaves open from `own`, or else by framing the scene. Clip planes that nobody gives come
/// from the bounds and the distance to the target, so they hold at any scale.
Camera resolveCamera(const CameraRequest& request, const std::optional<PlacedCamera>& own, const WorldBounds& bounds,
                     const WorldBounds& boundsWithStrays, uvec2 size, const Framing& framing = {});

}  // namespace farframe::render
