#ifndef FARFRAME_PASSES_FORWARD_OPAQUE_FORWARD_SHADING_GLSL
#define FARFRAME_PASSES_FORWARD_OPAQUE_FORWARD_SHADING_GLSL

// Bound by Pass::use(forwardLighting), and specialised by specializeForward.

#include "render/passes/geometry/instances/fragment.glsl"
// These build on the above.
#include "render/passes/indirect/probes/volume/probe_volume.glsl"
#include "render/passes/lights/exponential_shadow/esm.glsl"
#include "render/passes/lights/lamps/local_lights.glsl"
#include "render/passes/lights/sun/sunlight.glsl"
#include "render/passes/lights/sun_shadows/sun_tint.glsl"

// Off, the material is so rough that it reflects no more than the ambient light's colour.
layout(constant_id = 152) const bool kGlossy = true;

// What shading.glsl looks up in a table, as the fit of Karis 2014.
vec3 fittedSpecularAlbedo(Shading s) {
    Surface surface = s.surface;
    if (kMatte) return surface.dielectricF0 * surface.specularWeight * kMatteAlbedo;
    vec4 r = surface.roughness * vec4(-1, -0.0275, -0.572, 0.022) + vec4(1, 0.0425, 1.04, -0.04);
    vec2 split = vec2(-1.04, 1.04) * (min(r.x * r.x, exp2(-9.28 * s.nDotV)) * r.x + r.y) + r.zw;
    vec3 f0 = mix(surface.dielectricF0 * surface.specularWeight, surface.baseColor, surface.metallic);
    return underFilm(s, specularAlbedo(f0, mix(surface.specularWeight, 1, surface.metallic), split),
                     mix(s.filmOnDielectric, s.filmOnMetal, surface.metallic));
}

Lighting shadeIndirect(Shading s, MaterialPoint at, vec3 world, vec3 faceNormal) {
    Surface surface = s.surface;
    VolumeLight around = hasFeature(kFeatureLightmap) ? VolumeLight(materialLightmap(at) * environment.intensity, 0)
                                                      : volumeLight(world, faceNormal, surface.normal);
    vec3 reflected = around.ambient;
    if (kGlossy && !hasFeature(kFeatureLightmap)) {
        reflected = mix(reflected, environmentReflection(s.mirrorNormal, s.toEye, surface.roughness), around.openness);
    }
    vec3 albedo = fittedSpecularAlbedo(s);
    float open = materialOcclusion(at);
    Lighting light =
        Lighting(around.ambient * (open * (1 - surface.metallic) * (1 - maxOf(albedo))), reflected * albedo * open);
    if (!kHasDiffuseTransmission) return light;
    return withAmbientFromBehind(light, s, volumeLight(world, -faceNormal, -surface.normal).ambient * open);
}

// All light on this fragment. `faceNormal` is its normal before normal mapping.
Lighting shadeForward(Shading s, MaterialPoint at, vec3 faceNormal) {
    vec3 world = view.eye + vertexFromEye;
    Lighting sum = shadeIndirect(s, at, world, faceNormal);
    float lit = exponentialShadow(world, towardLitSide(faceNormal, directionalLights[0].toLight));
    addSunlight(sum, s, vec4(lit, 1, 1, 1), sunTintAt(world));
    addLocalLights(sum, s, gl_FragCoord.xy, linearDepth(gl_FragCoord.z), world);
    return sum;
}

#endif
