#version 460
#include "render/passes/environment/sky.glsl"
#include "render/shaders/view.glsl"

layout(location = 0) out vec4 hdr;

// Larger and far dimmer than the real one, whose light the sun's own pass gives.
const float kDiscCosine = 0.99993;
const float kDiscRadiance = 12;

void main() {
    vec3 direction = -towardEye(gl_FragCoord.xy);
    vec3 radiance = skyRadiance(direction, view.orthographic > 0 ? 0.5 : abs(view.rayFromPixel.y));
    if (!kSkyIsImage && view.orthographic == 0) {
        radiance +=
            sky.sunIrradiance * kDiscRadiance * smoothstep(kDiscCosine, kDiscCosine + 2e-5, dot(direction, sky.toSun));
    }
    hdr = vec4(min(radiance * sky.intensity, kLargestHalf), 1);
}
