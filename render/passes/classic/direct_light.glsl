#ifndef FARFRAME_PASSES_CLASSIC_DIRECT_LIGHT_GLSL
#define FARFRAME_PASSES_CLASSIC_DIRECT_LIGHT_GLSL

// Sums of light for a shader that defines `response`. Bound by Pass::use(directLight).

#include "render/passes/classic/gbuffer.glsl"
#include "render/passes/lights/lamps/local_lights.glsl"
#include "render/passes/lights/sun/sunlight.glsl"
#include "render/passes/lights/sun_shadows/sun_tint.glsl"

uniform sampler2D whiteBuffer;

// Radiance for each unit of irradiance.
vec3 response(Texel t, vec3 toLight);

vec3 sumDirectionalLights(Texel t) {
    vec4 lit = texelFetch(whiteBuffer, ivec2(gl_FragCoord.xy), 0);
    vec3 tint = sunTintAt(t.world), sum = vec3(0);
    for (uint i = 0; i < kDirectionalLights; ++i) {
        vec3 irradiance = directionalLights[i].irradiance * lit[i] * (i == 0 ? tint : vec3(1));
        sum += irradiance * response(t, directionalLights[i].toLight);
    }
    return sum;
}

// A shader that runs once for a pixel finds its point and spot lights in the view's cells, not by their volumes.
vec3 sumAllLights(Texel t) {
    vec3 sum = sumDirectionalLights(t);
    LightWalk walk = lightsAt(gl_FragCoord.xy, t.z);
    while (hasShadowedLights(walk)) {
        IncidentLight light = takeShadowedLight(walk, t.world, t.normal);
        sum += light.irradiance * response(t, light.toLight);
    }
    while (hasUnshadowedLights(walk)) {
        IncidentLight light = takeUnshadowedLight(walk, t.world);
        sum += light.irradiance * response(t, light.toLight);
    }
    return sum;
}

// Lambert's cosine, reaching past the terminator by `wrap`, from 0 to 1.
#define wrapped(cosine, wrap) saturate(((cosine) + (wrap)) / (1 + (wrap)))

// The Blinn-Phong exponent that is as wide as GGX at this roughness (Walter et al. 2007).
float powerOfRoughness(float roughness) {
    return max(2 / square(square(max(roughness, 0.15))) - 2, 1);
}

#endif
