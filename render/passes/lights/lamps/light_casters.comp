#version 460
#include "render/passes/lights/lamps/params.h"
#include "render/passes/lights/lamps/punctual_light.glsl"
#include "render/scene/gpu/types.h"

layout(local_size_x = 64) in;

// clang-format off
layout(push_constant, scalar) uniform Push { LightCastersParams params; };
layout(scalar) readonly buffer Instances { Instance instances[]; };
layout(scalar) writeonly buffer Casters { uint seen[]; };
// clang-format on

bool coneReachesSphere(PunctualLight light, vec3 center, float radius) {
    vec3 offset = center - light.position;
    float along = dot(offset, light.direction), across = length(cross(offset, light.direction));
    return across * light.cosOuter - along * sqrt(1 - square(light.cosOuter)) <= radius;
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= params.instanceCount) return;
    vec3 low = instances[index].boundsMin, high = instances[index].boundsMax;
    float radius = distance(low, high) / 2;
    bool isBulb = radius < params.largestBulb && clamp(params.light.position, low, high) == params.light.position;
    seen[index] = uint(
        (instances[index].flags & (kInstanceCastsShadow | kInstanceHiddenCaster)) == kInstanceCastsShadow && !isBulb &&
        reachesBox(params.light, low, high) && coneReachesSphere(params.light, (low + high) / 2, radius));
}
