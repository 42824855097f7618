// Bound by Pass::use(skyInView), with the view.

#include "render/passes/indirect/environment/sky.glsl"
#include "render/passes/shading/ground_shadow/ground_shadow.glsl"

layout(constant_id = 161) const bool kSkyIsBlurred = false;

uniform samplerCube blurredSky;
layout(push_constant) uniform Push {
    float skyBlur;
};

// Larger and far dimmer than the real one, whose light the sun's own pass gives.
const float kDiscCosine = 0.99993;
const float kDiscRadiance = 12;

vec3 sharpSkyAt(vec3 direction) {
    vec3 radiance = skyRadiance(direction, kSkyKind == kImageSky ? 1 : 0);
    float disc = smoothstep(kDiscCosine, kDiscCosine + 2e-5, dot(direction, sky.toSun)) * (1 - view.orthographic);
    return kSkyKind == kDaySky ? radiance + sky.sunIrradiance * kDiscRadiance * disc : radiance;
}

// A texel of the rough mips spans many pixels, so a ring of taps rounds off its corners.
vec3 blurredSkyAt(vec3 direction) {
    const int kTaps = 6;
    float mip = skyBlur * (textureQueryLevels(blurredSky) - 1);
    float texel = exp2(mip) / textureSize(blurredSky, 0).x;
    vec3 sum = vec3(0);
    for (int i = 0; i < kTaps; ++i) {
        vec2 offset = texel * vec2(cos(2 * kPi * i / kTaps), sin(2 * kPi * i / kTaps));
        sum += textureLod(blurredSky, direction + mat2x3(view.worldFromView) * offset, mip).rgb;
    }
    return sum / kTaps;
}

// What a pixel with no surface shows.
vec3 skyInView(vec2 pixel) {
    vec3 direction = -towardEye(pixel);
    vec3 radiance = kSkyIsBlurred ? blurredSkyAt(direction) : sharpSkyAt(direction);
    return min(radiance * (sky.intensity * groundLight(pixel)), kLargestHalf);
}
