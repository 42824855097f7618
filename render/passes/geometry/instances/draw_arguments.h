#pragma once

#include <array>

#include "render/passes/geometry/instances/scene_update.h"

namespace farframe::render {

/// Picks instances by their flags.
struct InstanceFilter {
    uint required = kInstanceOpaque;
    uint refused = 0;

    bool admits(uint flags) const { return (flags & required) == required && (flags & refused) == 0; }
};

/// The planes of a clip volume, facing in: left, right, top, bottom, far, near. They are not normalised.
std::array<vec4, 6> frustumPlanes(const mat4& clipFromWorld);

/// At a point, the largest error that is no more than `pixels` in the view.
vec4 errorPlane(const View& view, float pixels);

struct DrawQuery {
    InstanceFilter filter;
    std::array<vec4, 6> planes{};  // a zero plane refuses nothing
    /// How many of `frame.view`'s pixels a level of detail may be off by. 0 is full detail.
    float errorPixels = 0;
    std::optional<Buffer> visibility;  // a word for each instance; 0 refuses it
    bool needed = true;                // see Pass::when
    float thinnedPointPixels = 0;      // see Detail; it needs errorPixels too

    /// In place of errorPixels, for instances with these flags.
    float errorPixelsFor(uint flags) const { return (flags & kInstancePoints) != 0 ? thinnedPointPixels : errorPixels; }
};

/// Indirect draws. A batch's commands start at its first instance's row, in the instances' order, so that
/// surfaces at equal depth resolve the same way in every frame.
struct DrawList {
    InstanceFilter filter;
    Buffer commands;  // of DrawCommand
    Buffer counts;    // of BatchDraws
    bool thinsPoints = false;
};

/// Declares the pass `name`, and its buffers `name` and `name`_counts.
DrawList drawArguments(const Frame& frame, const SceneBuffers& scene, std::string_view name, const DrawQuery& query);

/// The two halves of drawArguments, for a pass that fills one list again for each of many views.
DrawList declareDrawList(const Frame& frame, const SceneBuffers& scene, std::string_view name);
DrawList fillDrawList(const Frame& frame, const SceneBuffers& scene, std::string_view pass, DrawList list,
                      const DrawQuery& query);

/// Puts the list's totals into the frame's statistics, as `name`.draws, `name`.triangles and, if it can
/// hold any, `name`.points.
void reportDraws(const Frame& frame, std::string name, const DrawList& list);

}  // namespace farframe::render
