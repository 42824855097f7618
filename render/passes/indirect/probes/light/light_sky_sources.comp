#version 460
#include "render/passes/indirect/environment/sky.glsl"
#include "render/passes/indirect/probes/light/probe_rays.glsl"

layout(local_size_x = 64) in;

writeonly buffer Sources {
    uint sources[];
};

// As wide as the gaps between one probe's rays, so that a sun in the image is neither missed nor counted twice.
const float kRaySpread = 0.25;

void main() {
    uint source = gl_GlobalInvocationID.x;
    sources[source] = packRadiance(skyRadiance(skySourceDirection(source), kRaySpread));
}
