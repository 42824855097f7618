#version 460
#include "render/passes/geometry/instances/vertex.glsl"

#define VARYING out
#include "render/passes/geometry/instances/varyings.glsl"

layout(location = 6) in vec3 normal;
layout(location = 7) in vec4 tangent;
layout(location = 8) in vec3 previousPosition;
layout(location = 9) in vec4 previousWorldX;
layout(location = 10) in vec4 previousWorldY;
layout(location = 11) in vec4 previousWorldZ;
layout(location = 12) in uint instanceFlags;
layout(location = 13) in uint instanceMaterial;

layout(constant_id = 106) const bool kNeedsMotion = false;  // for pixelMotion

void main() {
    vec3 world = placeVertex();
    vertexUvs = uvs;
    vertexColor = color;
    vertexFromEye = world - view.eye;
    instanceAndFlags = uvec2(gl_InstanceIndex, instanceFlags);
    vertexMaterial = instanceMaterial;

    vec3 worldNormal = normal;
    vec4 worldTangent = tangent;
    transformTangentFrame(transpose(mat3(worldX.xyz, worldY.xyz, worldZ.xyz)), worldNormal, worldTangent);
    vertexNormal = normalizeOr(worldNormal, vec3(0, 1, 0));
    vertexTangent = vec4(normalizeOr(worldTangent.xyz, vec3(1, 0, 0)), worldTangent.w);

    clipMotion = vec3(0);
    if (!kNeedsMotion) return;
    // Built from differences, so that what is at rest has a motion of exactly zero.
    mat3x4 rows = mat3x4(worldX, worldY, worldZ);
    mat3x4 previousRows = mat3x4(previousWorldX, previousWorldY, previousWorldZ);
    vec3 back = vec4(previousPosition - position, 0) * previousRows + vec4(position, 1) * (previousRows - rows);
    clipMotion = (view.previousSteadyClipFromWorld * vec4(back, 0) +
                  (view.previousSteadyClipFromWorld - view.steadyClipFromWorld) * vec4(world, 1))
                     .xyw;
}
