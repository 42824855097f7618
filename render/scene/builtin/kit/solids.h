#pragma once

#include "render/scene/builtin/kit/curves.h"
#include "render/scene/builtin/kit/shape.h"

namespace farframe::render::builtin {

/// A skin over rows of equally many points. From the front, points run to the right and rows upward.
/// It is smooth except across sharp bends, and its texture coordinates are distances along it.
Shape loft(const std::vector<Path>& rows);

/// A loft through `point(u, v)`, both from 0 to 1.
Shape sheet(int columns, int rows, const std::function<vec3(float u, float v)>& point);

/// A profile of (radius, height), from the bottom up, turned around the Y axis.
Shape lathe(const Outline& profile, int segments);

/// A counter-clockwise section carried along a path, mitred at its bends. The section's X axis starts out as
/// `side`, and its Y axis is the path's direction crossed with that. Its scale runs through `scales`.
Shape sweep(const Outline& section, const Path& path, vec3 side, const std::vector<float>& scales = {1});

/// A round sweep with open ends, whose radius runs through `radii`.
Shape tube(const Path& path, const std::vector<float>& radii, int sides = 6);

/// A closed, counter-clockwise outline that is wholly visible from its centre, filled in to face +Z.
Shape plate(const Outline& outline);
/// That plate, `depth` thick, with its back at z = 0.
Shape prism(const Outline& outline, float depth);

Shape block(vec3 min, vec3 max);
Shape bevelledBlock(vec3 min, vec3 max, float bevel);
Shape ellipsoid(vec3 center, vec3 radii, int segments = 8);
/// A ring around the Y axis.
Shape torus(float radius, float thickness, int segments, int sides = 6);
/// A level rectangle facing up, from `min` to `max` in X and Z.
Shape ground(vec2 min, vec2 max, ivec2 cells = {1, 1});

}  // namespace farframe::render::builtin
