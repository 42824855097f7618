#ifndef FARFRAME_PASSES_FORWARD_DEVELOP_GLSL
#define FARFRAME_PASSES_FORWARD_DEVELOP_GLSL

// Bound by Pass::use(development).

#include "render/passes/exposure/exposure.glsl"
#include "render/passes/forward/bloom_intensity.glsl"
#include "render/passes/post/filters.glsl"
#include "render/passes/tonemap/tone_curve.glsl"

// From radiance to displayed colour and bloom intensity.
vec4 develop(vec3 radiance) {
    vec3 exposed = finiteRadiance(radiance * exposure.scale);
    return vec4(toneMap(exposed), bloomFromLuminance(luminance(exposed)));
}

#endif
