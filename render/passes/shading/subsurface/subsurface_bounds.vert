#version 460
#include "render/passes/shading/subsurface/params.h"
#include "render/scene/gpu/types.h"
#include "render/shaders/quad.glsl"
#include "render/shaders/view.glsl"

// A rectangle around one instance that scatters light, or nothing if the light would not leave its pixel.

// clang-format off
layout(push_constant, scalar) uniform Push { SubsurfaceParams params; };
layout(scalar) readonly buffer Instances { Instance instances[]; };
layout(scalar) readonly buffer Scatterers { uint scatterers[]; };
// clang-format on

void main() {
    uint index = scatterers[gl_VertexIndex / 6];
    vec3 boxMin = instances[index].boundsMin, boxMax = instances[index].boundsMax;
    vec2 low = vec2(1), high = vec2(-1);
    float nearest = kLargestFloat, farthest = -kLargestFloat;
    for (int i = 0; i < 8; ++i) {
        vec4 clip = view.clipFromWorld * vec4(mix(boxMin, boxMax, vec3(i & 1, i >> 1 & 1, i >> 2)), 1);
        low = min(low, clip.xy / clip.w);
        high = max(high, clip.xy / clip.w);
        nearest = min(nearest, clip.w);
        farthest = max(farthest, clip.w);
    }
    vec2 corner = quadCorner(gl_VertexIndex);
    vec2 position = nearest > 0 ? mix(low - view.inverseSize, high + view.inverseSize, corner) : corner * 2 - 1;
    bool shows = farthest > 0 && params.radius > 0.5 * pixelFootprint(nearest);
    gl_Position = vec4(shows ? clamp(position, -1, 1) : vec2(0), 1, 1);
}
