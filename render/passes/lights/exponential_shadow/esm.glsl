#ifndef FARFRAME_PASSES_LIGHTS_EXPONENTIAL_SHADOW_ESM_GLSL
#define FARFRAME_PASSES_LIGHTS_EXPONENTIAL_SHADOW_ESM_GLSL

// Bound by Pass::use(exponentialShadow).

#include "render/passes/lights/exponential_shadow/params.h"
#include "render/shaders/common.glsl"

layout(constant_id = 150) const bool kHasEsm = false;

uniform sampler2D esmMap;
layout(scalar) uniform Esm {
    EsmConstants esm;
};

// 1 where the sun reaches. `normal` lifts the point off its own surface, and is zero in the air.
float exponentialShadow(vec3 world, vec3 normal) {
    if (!kHasEsm) return 1;
    vec3 clip = (esm.clipFromWorld * vec4(world + normal * esm.texelSize, 1)).xyz;
    float lit = textureLod(esmMap, clip.xy * 0.5 + 0.5, 0).x * exp(kEsmExponent * (saturate(clip.z) - 0.5));
    float outside = saturate((maxOf(abs(clip.xy)) - 0.95) * 20);
    // Squaring darkens what leaks in behind a caster.
    return max(square(min(lit, 1)), outside);
}

#endif
