#pragma once

#include <vector>

#include "render/scene/builtin/kit/numbers.h"

namespace farframe::render::builtin {

/// Either is closed if it ends where it began.
using Outline = std::vector<vec2>;
using Path = std::vector<vec3>;

/// Counter-clockwise if `toDegrees` is the greater; zero degrees is +X.
Outline arc(vec2 center, float radius, float fromDegrees, float toDegrees, int segments);
Outline circle(float radius, int segments);

/// Two arcs from (-halfWidth, 0) over (0, rise) to (halfWidth, 0). `rise` is at least `halfWidth`.
Outline pointedArch(float halfWidth, float rise, int segmentsPerSide);

/// The outline in the plane z = 0, moved by `offset`.
Path upright(const Outline& outline, vec3 offset = vec3(0));

/// A Catmull-Rom curve through the points, with `steps` segments between neighbours.
Path spline(const Path& points, int steps);
/// That curve's point at `t`, from 0 to 1.
vec3 along(const Path& points, float t);

}  // namespace farframe::render::builtin
