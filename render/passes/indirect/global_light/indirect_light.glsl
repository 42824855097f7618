// Bound by Pass::use(indirectSources).

#include "render/passes/geometry/gbuffer/gbuffer.glsl"
#include "render/passes/indirect/global_light/probe_samples.glsl"
#include "render/shaders/view.glsl"

layout(constant_id = 1) const bool kHasAo = false;

uniform sampler2D ao;
uniform usampler2D samples;

// What occludes is taken to be lit, and coloured, like the surface itself (Stewart and Langer 1997). So a white
// crease loses no light, and a red one grows redder.
vec3 withBounces(float open, vec3 albedo) {
    open = max(open, 1e-3);
    return open / (1 - albedo * (1 - open));
}

// A narrow lobe that points away from the surface clears most of what occludes (Lagarde and de Rousiers 2014).
float specularOcclusion(float open, float nDotV, float roughness) {
    return saturate(pow(nDotV + open, exp2(-16 * square(roughness) - 1)) - 1 + open);
}

Lighting indirectLight(Shading s, ivec2 pixel, float distance, vec3 world) {
    Surroundings around = surroundingsOfPixel(samples, s, world, distance);
    Lighting light = shadeSurroundings(s, world, around);

    // The two often show the same creases, which must not count twice.
    float open = min(bakedAo(pixel), kHasAo ? texelFetch(ao, pixel, 0).x : around.open);
    vec3 albedo = s.surface.baseColor;
    light.diffuse *= withBounces(open, albedo);
    light.specular *= withBounces(specularOcclusion(open, s.nDotV, s.surface.roughness), albedo);
    return light;
}
