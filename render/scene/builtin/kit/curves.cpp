#include "render/scene/builtin/kit/curves.h"

#include <algorithm>

namespace farframe::render::builtin {

Outline arc(vec2 center, float radius, float fromDegrees, float toDegrees, int segments) {
    Outline points;
    for (int i = 0; i <= segments; ++i) {
        points.push_back(center + polar(radius, glm::radians(mix(fromDegrees, toDegrees, float(i) / segments))));
    }
    return points;
}

Outline circle(float radius, int segments) {
    Outline points = arc({0, 0}, radius, 0, 360, segments);
    points.back() = points.front();
    return points;
}

Outline pointedArch(float halfWidth, float rise, int segmentsPerSide) {
    // Each arc has its centre on the springing line, and passes through one foot and the apex.
    const float radius = (halfWidth * halfWidth + rise * rise) / (2 * halfWidth);
    const float center = radius - halfWidth;
    Outline points = arc({center, 0}, radius, 180, glm::degrees(std::atan2(rise, -center)), segmentsPerSide);
    points.front() = {-halfWidth, 0};
    points.back() = {0, rise};
    for (int i = segmentsPerSide - 1; i >= 0; --i) points.push_back(points[i] * vec2(-1, 1));
    return points;
}

Path upright(const Outline& outline, vec3 offset) {
    Path path;
    for (const vec2 point : outline) path.push_back(vec3(point, 0) + offset);
    return path;
}

vec3 along(const Path& points, float t) {
    const int last = int(points.size()) - 1;
    const int span = std::clamp(int(t * last), 0, last - 1);
    const float s = t * last - span;
    const vec3 from = points[span], to = points[span + 1];
    const vec3 leaving = span > 0 ? (to - points[span - 1]) / 2.0F : to - from;
    const vec3 arriving = span + 1 < last ? (points[span + 2] - from) / 2.0F : to - from;
    return mix(from, to, s * s * (3 - 2 * s)) + s * (1 - s) * ((1 - s) * leaving - s * arriving);
}

Path spline(const Path& points, int steps) {
    const int segments = (int(points.size()) - 1) * steps;
    Path path;
    for (int i = 0; i <= segments; ++i) path.push_back(along(points, float(i) / segments));
    return path;
}

}  // namespace farframe::render::builtin
