#ifndef FARFRAME_PASSES_GEOMETRY_GBUFFER_GBUFFER_GLSL
#define FARFRAME_PASSES_GEOMETRY_GBUFFER_GBUFFER_GLSL

// Bound by Pass::use(gbuffer).

#include "render/passes/geometry/gbuffer/encoding.glsl"
#include "render/shaders/surface.glsl"

layout(constant_id = 107) const bool kReadsEmissive = true;
layout(constant_id = 108) const bool kReadsMisc = true;

uniform sampler2D gbufferEmissive;
uniform sampler2D gbufferAlbedo;
uniform sampler2D gbufferNormal;
uniform sampler2D gbufferMisc;  // baked AO, velocity, subsurface
uniform sampler2D gbufferSpecular;
uniform sampler2D gbufferClearcoat;
uniform sampler2D gbufferSheen;
uniform sampler2D gbufferAnisotropy;
uniform sampler2D gbufferIridescence;
uniform sampler2D gbufferDiffuseTransmission;

Surface loadSurface(ivec2 pixel) {
    vec4 albedo = texelFetch(gbufferAlbedo, pixel, 0);
    vec4 normal = texelFetch(gbufferNormal, pixel, 0);
    Surface surface = plainSurface(albedo.rgb, albedo.a, unpackNormal(normal.xy), normal.z);
    surface.unlit = unpackPixelKind(normal.w) == kPixelUnlit;
    if (kHasSpecular) {
        vec4 specular = texelFetch(gbufferSpecular, pixel, 0);
        surface.dielectricF0 = specular.rgb;
        surface.specularWeight = specular.a;
    }
    if (kHasClearcoat) {
        vec4 clearcoat = texelFetch(gbufferClearcoat, pixel, 0);
        surface.clearcoat = clearcoat.x;
        surface.clearcoatRoughness = clearcoat.y;
        surface.clearcoatNormal = unpackNormal(clearcoat.zw);
    }
    if (kHasSheen) {
        vec4 sheen = texelFetch(gbufferSheen, pixel, 0);
        surface.sheenColor = sheen.rgb;
        surface.sheenRoughness = sheen.a;
    }
    if (kHasAnisotropy) {
        vec4 anisotropy = texelFetch(gbufferAnisotropy, pixel, 0);
        surface.anisotropy = anisotropy.x;
        surface.grain = grainAlong(unpackNormal(anisotropy.yz), surface.normal);
    }
    if (kHasIridescence) {
        vec4 film = texelFetch(gbufferIridescence, pixel, 0);
        surface.iridescence = film.x;
        surface.filmThickness = film.y;
        surface.filmIor = max(film.z, 1);
    }
    if (kHasDiffuseTransmission) {
        vec4 passing = texelFetch(gbufferDiffuseTransmission, pixel, 0);
        surface.diffuseTransmissionColor = passing.rgb;
        surface.diffuseTransmission = passing.a;
    }
    return surface;
}

float bakedAo(ivec2 pixel) {
    return kReadsMisc ? texelFetch(gbufferMisc, pixel, 0).x : 1;
}

// `diffuse` has yet to be multiplied by the base colour.
vec4 radianceOf(Surface surface, ivec2 pixel, vec3 diffuse, vec3 specular) {
    vec3 lit = surface.baseColor * diffuse + specular;
    if (kReadsEmissive) lit += texelFetch(gbufferEmissive, pixel, 0).rgb;
    return vec4(surface.unlit ? surface.baseColor : min(lit, kLargestHalf), 1);
}

#endif
