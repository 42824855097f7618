#ifndef FARFRAME_PASSES_TRANSPARENCY_SCENE_LIGHTING_GLSL
#define FARFRAME_PASSES_TRANSPARENCY_SCENE_LIGHTING_GLSL

// Bound by Pass::use(sceneLighting).

#include "render/passes/indirect/probes/light/probes.glsl"
#include "render/passes/lights/lamps/local_lights.glsl"
#include "render/passes/lights/sun/sunlight.glsl"
#include "render/passes/lights/sun_shadows/coarse_shadow.glsl"

// 1 where the sun reaches, and everywhere if it casts no shadows.
float sunVisibility(vec3 world, vec3 normal) {
    return max(coarseSunShadow(world, normal), float(directionalLights[0].castsShadows == 0));
}

// For a surface that is not in the depth buffer. `occlusion` dims the indirect light.
Lighting shadeWithAllLights(Shading s, vec2 pixel, float depth, vec3 world, float occlusion) {
    Lighting sum = shadeProbes(s, world);
    sum = Lighting(sum.diffuse * occlusion, sum.specular * occlusion);
    addSunlight(sum, s,
                vec4(sunVisibility(world, towardLitSide(s.surface.normal, directionalLights[0].toLight)), 1, 1, 1));
    addLocalLights(sum, s, pixel, depth, world);
    return sum;
}

#endif
