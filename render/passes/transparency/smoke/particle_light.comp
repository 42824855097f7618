#version 460
#include "render/passes/simulation/particles/params.h"
#include "render/passes/transparency/smoke/air_lights.glsl"

layout(local_size_x = 32) in;

layout(push_constant) uniform Push {
    uint firstPuff;
    uint firstDrip;
};

// clang-format off
layout(scalar) readonly buffer Particles { Particle particles[]; };
layout(scalar) writeonly buffer ParticleLight { vec3 particleLight[]; };
// clang-format on

bool shinesByPixel(uint light) {
    return any(equal(air.spots, uvec4(light)));
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= particles.length()) return;
    vec3 center = particles[index].position;
    bool isEmber = index < firstPuff, isDrip = index >= firstDrip;

    vec3 sum = probeAmbient(center);
    if (isDrip) sum += scatteredSunlight(vec3(0), 0, sunVisibility(center, vec3(0)));
    for (uint light = 0; kHasLocalLights && light < air.lightCount * uint(!isEmber); ++light) {
        // A light inside a puff is not as near to all of it as to its middle.
        float squared = dot(visibleLights[light].position - center, visibleLights[light].position - center);
        float softening = squared / max(squared + square(particles[index].radius) / 4, 1e-30);
        if (isDrip || !shinesByPixel(light)) sum += scatteredLocalLight(light, center, vec3(0), 0) * softening;
    }
    particleLight[index] = isEmber ? vec3(0) : sum;
}
