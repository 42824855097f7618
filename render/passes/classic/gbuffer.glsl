#ifndef FARFRAME_PASSES_CLASSIC_GBUFFER_GLSL
#define FARFRAME_PASSES_CLASSIC_GBUFFER_GLSL

// Bound by Pass::use(gbuffer), with the view.

#include "render/passes/classic/encoding.glsl"
#include "render/shaders/view.glsl"

uniform sampler2D depth;
uniform sampler2D gbufferNormal;
uniform sampler2D gbufferAlbedo;
uniform sampler2D gbufferSpecular;
uniform sampler2D gbufferAmbient;

// Makes up for the Fresnel term and the gloss, which only ever dim the specular colour.
const float kHighlightGain = 3;

// The surface at this fragment.
struct Texel {
    vec3 normal;
    float subsurface;
    vec3 albedo;
    float ao;
    vec3 specular;
    float fresnel;
    vec3 toEye;
    float z;
    vec3 world;
};

Texel loadTexel() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 normal = texelFetch(gbufferNormal, pixel, 0);
    vec4 albedo = texelFetch(gbufferAlbedo, pixel, 0);
    vec4 specular = texelFetch(gbufferSpecular, pixel, 0);
    float z = texelFetch(depth, pixel, 0).x;
    return Texel(unpackNormal(normal.xyz), normal.w, albedo.rgb, albedo.a, specular.rgb, specular.a,
                 towardEye(gl_FragCoord.xy), z, worldPosition(gl_FragCoord.xy, z));
}

vec3 loadAmbient() {
    return unpackAmbient(texelFetch(gbufferAmbient, ivec2(gl_FragCoord.xy), 0));
}

vec3 halfwayTo(Texel t, vec3 toLight) {
    vec3 sum = toLight + t.toEye;
    return sum * inversesqrt(max(dot(sum, sum), 1e-12));
}

// Blinn 1977, scaled so that a narrower highlight is brighter.
float blinnPhong(Texel t, vec3 toLight, float power) {
    return pow(max(dot(t.normal, halfwayTo(t, toLight)), 1e-9), power) * (power + 8) / 8;
}

// The main lighting: radiance for each unit of irradiance.
vec3 mainResponse(Texel t, vec3 toLight) {
    vec3 highlight = t.specular * (kHighlightGain * t.ao * blinnPhong(t, toLight, tuning.specularPower));
    return (t.albedo + highlight) * (saturate(dot(t.normal, toLight)) / kPi);
}

// Blended as premultiplied colour, this adds to `hdr`, yet no number of lights overflows a half float.
vec4 addedLight(vec3 radiance) {
    radiance = min(radiance, kLargestHalf);
    return vec4(radiance, maxOf(radiance) / kLargestHalf);
}

#endif
