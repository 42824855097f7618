#pragma once

#include "render/passes/geometry/instances/draw_arguments.h"

namespace farframe::render {

/// A balanced hierarchy of boxes, of bounded size however many it holds. The children of node i are 2i + 1 and 2i + 2.
struct CasterTree {
    explicit CasterTree(std::vector<Bounds> boxes);

    std::vector<Bounds> nodes;  // one without children has empty ones, or none
};

/// Casters that share their cascades, because they shadow the same receivers.
struct CasterLayer {
    std::string name;  // empty for the ordinary casters
    InstanceFilter filter;
    /// It shadows the pixels whose stencil, under this mask, has this value.
    uint receiverMask = 0;
    uint receiverType = 0;
    WorldBounds receivers;  // holds all of those, strays too

    std::vector<std::shared_ptr<const CasterTree>> trees;
    bool moved = false;  // one of them did, since the last frame

    WorldBounds bounds() const;
};

struct SunCasters {
    std::vector<CasterLayer> layers;  // only those that the scene has
    WorldBounds receivers;            // without strays: what cascades are fitted to
    /// What is no higher than this is the ground. It has nothing under it, so it casts no shadow from above.
    std::optional<float> ground;
    /// The scale of the things in the scene.
    double meanRadius = 0;
};

/// The casters for a light in the direction `toLight`. With `moversApart`, what can move gets a layer of its own, so
/// that maps of the rest can be kept.
SunCasters gatherCasters(const Frame& frame, const SceneBuffers& scene, vec3 toLight, bool moversApart);

}  // namespace farframe::render
