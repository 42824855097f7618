#include "render/scene/gpu/extent.h"

#include <cmath>

#include "render/base/error.h"
#include "render/scene/framing.h"

namespace farframe::render {
namespace {

constexpr int kPosesForBounds = 8;
// Products of two lengths must still fit a float.
constexpr double kLargestExtent = 1e15;
// At least, along the longest side.
constexpr double kExtentSteps = 8;

std::vector<PlacedObject> sweep(const SceneLayout& layout, ScenePose& pose, std::span<const Placement> placements) {
    const std::vector<Clip>& clips = layout.scene->data().clips;
    std::vector<PlacedObject> objects(placements.size());
    for (int step = 0; step <= (clips.empty() ? 0 : kPosesForBounds); ++step) {
        pose.animate(clips.empty() ? nullptr : clips.data(),
                     clips.empty() ? 0 : clips[0].duration * step / kPosesForBounds);
        for (size_t i = 0; i < objects.size(); ++i) {
            const Placement& placement = placements[i];
            const uint node = placement.node;
            const bool moves = placement.skinned || pose.canMove(node) || !pose.morphWeights(node).empty();
            if ((step > 0 && !moves) || (placement.edited && !pose.nodes().isVisible(node))) continue;
            objects[i].bounds.add(pose.bounds(placement));
            objects[i].triangles = layout.primitiveOf(placement).indices.size() / 3;
        }
    }
    pose.animate(nullptr, 0);

    std::erase_if(objects, [](const PlacedObject& object) { return object.bounds == WorldBounds{}; });
    for (PlacedObject& object : objects) {
        WorldBounds& box = object.bounds = {object.bounds.min + layout.origin, object.bounds.max + layout.origin};
        if (!glm::all(glm::lessThan(glm::abs(box.min) + glm::abs(box.max), dvec3(kLargestExtent)))) {
            fail(ErrorKind::limitExceeded, "The scene reaches past {:g} units from the origin; check its transforms.",
                 kLargestExtent);
        }
    }
    return objects;
}

Extent extentAround(std::span<const PlacedObject> objects) {
    Extent extent{boundsWithoutStrays(objects)};
    extent.all = extent.core;
    for (const PlacedObject& object : objects) {
        extent.all.add(object.bounds);
        extent.triangles += object.triangles;
    }
    return extent;
}

WorldBounds steppedBeyond(const WorldBounds& fixed, WorldBounds box) {
    const dvec3 size = box.size();
    const double step = std::exp2(std::floor(std::log2(std::max({size.x, size.y, size.z}) / kExtentSteps)));
    // Rounding, as when the origin moves, must not reach the next step.
    const double slack = 1e-6 * step;
    for (int axis = 0; axis < 3; ++axis) {
        box.min[axis] = box.min[axis] < fixed.min[axis] - slack ? std::floor((box.min[axis] + slack) / step) * step
                                                                : fixed.min[axis];
        box.max[axis] = box.max[axis] > fixed.max[axis] + slack ? std::ceil((box.max[axis] - slack) / step) * step
                                                                : fixed.max[axis];
    }
    return box;
}

}  // namespace

Extent extentOf(const SceneLayout& layout, ScenePose& pose, std::span<const Placement> placements) {
    return extentAround(sweep(layout, pose, placements));
}

Extent editedExtent(const SceneLayout& layout, ScenePose& pose) {
    std::vector<PlacedObject> objects = sweep(layout, pose, layout.editedPlacements);
    if (!layout.unedited) return extentAround(objects);
    objects.push_back({layout.unedited->core, layout.unedited->triangles});
    Extent extent = extentAround(objects);
    extent.core.add(layout.unedited->core);
    extent.all.add(layout.unedited->all);
    return extent;
}

Extent inSteps(const SceneLayout& layout, Extent extent) {
    const Extent fixed = layout.unedited.value_or(Extent{});
    Extent stepped{steppedBeyond(fixed.core, extent.core), steppedBeyond(fixed.all, extent.all)};
    stepped.all.add(stepped.core);
    return stepped;
}

}  // namespace farframe::render
