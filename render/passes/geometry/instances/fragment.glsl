// What every fragment shader after scene.vert starts with.

#define VARYING in
#include "render/passes/geometry/instances/varyings.glsl"

#define MATERIAL_ROW vertexMaterial
#include "render/shaders/material.glsl"
#include "render/shaders/view.glsl"

MaterialPoint materialPoint() {
    return MaterialPoint(vertexUvs, vertexColor, view.textureLodBias);
}

// Without vertex normals, the frame comes from how position and UVs change across the screen (Schüler 2006).
mat3 flatTangentFrame() {
    vec3 dx = dFdx(vertexFromEye), dy = dFdy(vertexFromEye);
    vec3 normal = normalizeOr(cross(dy, dx), towardEye(gl_FragCoord.xy));
    bool needsTangents = hasFeature(1u << kNormal | 1u << kClearcoatNormal) || kHasAnisotropy;
    if (!needsTangents) return basisAround(normal);
    vec2 uvAlongX = uvStep(kNormal, dFdx(vertexUvs)), uvAlongY = uvStep(kNormal, dFdy(vertexUvs));
    vec3 acrossY = cross(normal, dy), acrossX = cross(dx, normal);
    vec3 alongU = acrossY * uvAlongX.x + acrossX * uvAlongY.x;
    vec3 alongV = acrossY * uvAlongX.y + acrossX * uvAlongY.y;
    return mat3(normalizeOr(alongU, vec3(0)), normalizeOr(-alongV, vec3(0)), normal);
}

// Unit tangent, bitangent and normal, on the side that the camera sees.
mat3 tangentFrame() {
    if (hasFeature(kFeatureFlatShading)) return flatTangentFrame();
    vec3 normal = normalizeOr(vertexNormal, vec3(0, 1, 0));
    vec3 tangent = normalizeOr(vertexTangent.xyz - normal * dot(normal, vertexTangent.xyz), vec3(0));
    vec3 bitangent = cross(normal, tangent) * (vertexTangent.w < 0 ? -1 : 1);
    return mat3(tangent, bitangent, normal) * (gl_FrontFacing ? 1 : -1);
}

// In pixels, from here to where this point was a frame ago, without jitter.
vec2 pixelMotion() {
    vec2 now = (gl_FragCoord.xy - view.jitter) * view.inverseSize * 2 - 1;
    float w = 1 / gl_FragCoord.w;
    // What was behind the camera gets a large, finite motion.
    vec2 change = (clipMotion.xy - now * clipMotion.z) / max(w + clipMotion.z, 1e-4 * w);
    return clamp(change * 0.5 * view.size, -kLargestHalf, kLargestHalf);
}
