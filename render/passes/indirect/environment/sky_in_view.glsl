// Bound by Pass::use(sky.seenBy(view)).

#include "render/passes/indirect/environment/sky.glsl"
#include "render/shaders/view.glsl"

// Larger and far dimmer than the real one, whose light the sun's own pass gives.
const float kDiscCosine = 0.99993;
const float kDiscRadiance = 12;

// What a pixel with no surface shows.
vec3 skyInView(vec2 pixel) {
    vec3 direction = -towardEye(pixel);
    vec3 radiance = skyRadiance(direction, 1);
    float disc = smoothstep(kDiscCosine, kDiscCosine + 2e-5, dot(direction, sky.toSun)) * (1 - view.orthographic);
    if (!kSkyIsImage) radiance += sky.sunIrradiance * kDiscRadiance * disc;
    return min(radiance * sky.intensity, kLargestHalf);
}
