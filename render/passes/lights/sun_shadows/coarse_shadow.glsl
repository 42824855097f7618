#ifndef FARFRAME_PASSES_LIGHTS_SUN_SHADOWS_COARSE_SHADOW_GLSL
#define FARFRAME_PASSES_LIGHTS_SUN_SHADOWS_COARSE_SHADOW_GLSL

// Bound by Pass::use(coarseShadow).

#include "render/passes/lights/sun_shadows/coarse_shadow_constants.h"
#include "render/shaders/common.glsl"

uniform sampler2DShadow coarseShadowMap;
layout(scalar) uniform CoarseShadow {
    CoarseShadowConstants coarseShadow;
};

// 1 where the sun reaches. `normal` lifts the point off its own surface, and is zero in a volume.
float coarseSunShadow(vec3 world, vec3 normal) {
    vec3 clip = (coarseShadow.clipFromWorld * vec4(world + normal * coarseShadow.texelSize, 1)).xyz;
    return maxOf(abs(clip.xy)) > 1 ? 1
                                   : textureLod(coarseShadowMap, vec3(clip.xy * 0.5 + 0.5, max(clip.z, 0) + 3e-5), 0);
}

#endif
