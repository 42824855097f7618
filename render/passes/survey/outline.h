#pragma once

#include "render/scene/gpu/scene_pose.h"

namespace farframe::render {

/// One moment of a clip, or without `time` all of it.
struct Moments {
    const Clip* clip = nullptr;
    std::shared_ptr<const Overrides> overrides;
    std::optional<double> time;

    bool operator==(const Moments&) const = default;
};

/// The most that any vertex has of `direction`, in the device's world space: the support function of the scene's hull.
/// Strays and hidden nodes do not count.
double reachAlong(const SceneLayout& layout, const Moments& moments, const dvec3& direction);

}  // namespace farframe::render
