#version 460
#include "render/passes/indirect/environment/sky.glsl"
#include "render/passes/shading/ground_shadow/params.h"
#include "render/shaders/color.glsl"

layout(local_size_x = 64) in;

layout(push_constant) uniform Push {
    uint rayCount;
};
layout(scalar) readonly buffer Rays {
    GroundRay rays[];
};
writeonly buffer Weights {
    float weights[];
};

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= rayCount) return;
    GroundRay ray = rays[index];
    // Wider than the gaps between rays, so that a sun in the image is shared among several.
    float ofSky = luminance(skyRadiance(ray.toLight, 3 * sqrt(ray.skyShare) + 0.01)) * sky.intensity;
    weights[index] = ofSky * kPi * ray.skyShare + ray.sunIrradiance;
}
