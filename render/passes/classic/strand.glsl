#include "render/passes/geometry/instances/fragment.glsl"

// Hair runs the way that v rises in the first UV set. It needs no tangents, as this follows from how v changes
// across the screen. The result is perpendicular to `normal`.
vec3 strandDirection(vec3 normal) {
    vec3 dx = dFdx(vertexFromEye), dy = dFdy(vertexFromEye);
    vec3 facing = normalizeOr(cross(dy, dx), normal);
    vec3 rising = cross(facing, dy) * dFdx(vertexUvs.y) + cross(dx, facing) * dFdy(vertexUvs.y);
    return normalizeOr(rising - normal * dot(normal, rising), basisAround(normal)[0]);
}
