#include "render/passes/geometry/decals/params.h"

layout(push_constant, scalar) uniform Push {
    DecalParams decal;
};

#define MATERIAL_ROW decal.materialRow
#include "render/shaders/material.glsl"
#include "render/shaders/view.glsl"

uniform sampler2D depth;

struct DecalSample {
    Surface surface;
    vec3 emission;
    float coverage;
};

// Onto this pixel's surface, whose normal is `normal`.
DecalSample projectDecal(vec3 normal) {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    mat3x4 rows = mat3x4(decal.boxFromWorld[0], decal.boxFromWorld[1], decal.boxFromWorld[2]);
    vec3 box = clamp(vec4(worldPosition(gl_FragCoord.xy, min(texelFetch(depth, pixel, 0).x, 1e18)), 1) * rows, -2, 2);

    // Textures have v down and bitangents up.
    vec3 tangent = normalizeOr(rows[0].xyz - normal * dot(normal, rows[0].xyz), vec3(0));
    vec3 bitangent = -normalizeOr(rows[2].xyz - normal * dot(normal, rows[2].xyz), vec3(0));
    MaterialPoint at = MaterialPoint(box.xzxz * 0.5 + 0.5, vec4(1), view.textureLodBias);
    vec4 color = materialColor(at);

    // It fades toward the ends of its depth, and on surfaces that it would smear along.
    float coverage = (hasFeature(kFeatureAlphaTest) ? color.a : 1) * saturate((1 - abs(box.y)) * 4) *
                     smoothstep(0.1, 0.4, dot(normal, normalizeOr(rows[1].xyz, vec3(0))));
    bool lands = maxOf(abs(box.xz)) <= 1;
    return DecalSample(materialSurface(at, color.rgb, mat3(tangent, bitangent, normal)), materialEmission(at),
                       lands ? coverage : 0);
}
