#pragma once

#include "render/scene/builtin/hall/plan.h"

/// The mason's vocabulary. A wall stands in the plane z = 0, centred on x = 0, and faces +Z.
namespace farframe::render::builtin::hall {

/// A doorway, window or archway with a pointed head.
struct Opening {
    float halfWidth;
    float sill;
    float spring;
    float rise = 1.5F * halfWidth;

    /// Up the left side, over the arch and down the right.
    Path outline(int segmentsPerSide) const;
};

Shape piercedWall(float halfWidth, float bottom, float top, const Opening& opening);

/// A keeled moulding, `width` across, whose keel is on the right of a path that turns about `side`.
Shape rib(const Path& path, vec3 side, float width);

/// A round shaft with its base and capital.
Shape shaft(float radius, float bottom, float top, int segments);

/// A row of `count` small arches on colonnettes, standing against a wall.
Shape blindArcade(float halfWidth, int count, float height);

/// A moulded ledge along a wall.
Shape stringCourse(float halfWidth, float height);

/// The tracery, ironwork and stained glass that fill an opening: a rose above `lancets` lights.
std::vector<MeshPart> tracedWindow(const Palette& palette, const Opening& opening, int lancets);

}  // namespace farframe::render::builtin::hall
