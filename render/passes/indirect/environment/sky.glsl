#ifndef FARFRAME_PASSES_INDIRECT_ENVIRONMENT_SKY_GLSL
#define FARFRAME_PASSES_INDIRECT_ENVIRONMENT_SKY_GLSL

// Bound by Pass::use(sky).

#include "render/passes/indirect/environment/params.h"
#include "render/passes/indirect/environment/studio.glsl"

layout(constant_id = 102) const uint kSkyKind = kDaySky;

uniform sampler2D skyImage;
layout(scalar) uniform Sky {
    SkyConstants sky;
};

// A pale day over neutral ground, kept near grey so that it does not tint what it lights. It warms as the sun sinks.
vec3 daySky(vec3 direction, vec3 toSun) {
    float low = square(1 - saturate(toSun.y * 2));
    float towardSun = square(saturate(0.5 + 0.5 * dot(direction, toSun)));
    vec3 horizon = mix(vec3(0.70, 0.76, 0.84), vec3(1.0, 0.62, 0.36), low * (0.25 + 0.75 * towardSun));
    vec3 zenith = mix(vec3(0.27, 0.40, 0.68), vec3(0.14, 0.20, 0.40), low);
    vec3 above = mix(zenith, horizon, square(square(1 - saturate(direction.y))));
    above += horizon * (0.15 * towardSun + 0.45 * square(square(square(towardSun))));
    vec3 below = mix(vec3(0.2, 0.195, 0.19), horizon * 0.6, square(square(1 - saturate(-direction.y))));
    return mix(below, above, smoothstep(-0.06, 0.03, direction.y));
}

// Grey, and different along each axis, so that the walls of a room can be told apart.
float fillSky(vec3 direction) {
    return 0.56 + dot(direction, vec3(0.08, 0.42, 0.2));
}

// Before sky.intensity, without the sun's disc, and blurred over `radians`.
vec3 skyRadiance(vec3 direction, float radians) {
    direction = sky.skyFromWorld * direction;
    if (kSkyKind == kDaySky) return daySky(direction, sky.skyFromWorld * sky.toSun);
    if (kSkyKind == kStudioSky) return vec3(studioRadiance(direction, radians));
    if (kSkyKind == kNoSky) return vec3(0);
    if (kSkyKind == kFillSky) return vec3(fillSky(direction));
    vec2 uv = vec2(0.5 + atan(direction.z, direction.x + 1e-20) / (2 * kPi), acos(clamp(direction.y, -1, 1)) / kPi);
    return textureLod(skyImage, uv, log2(radians / kPi * textureSize(skyImage, 0).y)).rgb;
}

#endif
