#ifndef FARFRAME_PASSES_INDIRECT_PROBES_LIGHT_PROBE_RAYS_GLSL
#define FARFRAME_PASSES_INDIRECT_PROBES_LIGHT_PROBE_RAYS_GLSL

#include "render/passes/indirect/probes/light/packed_probe.glsl"

layout(scalar) uniform Rays {
    vec3 rayDirections[kProbeRays];
};

// `odd` is 1 in the axes that are mirrored.
vec3 rayDirection(uint ray, uvec3 odd) {
    return rayDirections[ray] * (1 - 2 * vec3(odd));
}

vec3 skySourceDirection(uint source) {
    return rayDirection(source % kProbeRays, uvec3(source / kProbeRays) >> uvec3(0, 1, 2) & 1);
}

#endif
