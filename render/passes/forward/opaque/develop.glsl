#ifndef FARFRAME_PASSES_FORWARD_OPAQUE_DEVELOP_GLSL
#define FARFRAME_PASSES_FORWARD_OPAQUE_DEVELOP_GLSL

// Bound by Pass::use(development).

#include "render/passes/camera/exposure/exposure.glsl"
#include "render/passes/camera/tonemap/tone_curve.glsl"
#include "render/passes/forward/opaque/bloom_intensity.glsl"
#include "render/shaders/filters.glsl"

// From radiance to displayed colour and bloom intensity.
vec4 develop(vec3 radiance) {
    vec3 exposed = finiteRadiance(radiance * exposure.scale);
    return vec4(toneMap(exposed), bloomFromLuminance(luminance(exposed)));
}

#endif
