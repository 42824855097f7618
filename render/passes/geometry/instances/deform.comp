#version 460
#include "render/scene/gpu/types.h"
#include "render/shaders/common.glsl"

layout(local_size_x = kDeformGroupSize) in;

// clang-format off
layout(push_constant) uniform Push { uint firstGroup; };
layout(scalar) readonly buffer Groups { DeformGroup groups[]; };
layout(scalar) readonly buffer Jobs { DeformJob jobs[]; };
layout(scalar) readonly buffer RestVertices { RestVertex restVertices[]; };
layout(scalar) readonly buffer Influences { JointInfluence influences[]; };
layout(scalar) readonly buffer Deltas { MorphDelta deltas[]; };
layout(scalar) readonly buffer Joints { mat3x4 jointRows[]; };
layout(scalar) readonly buffer Weights { float morphWeights[]; };
layout(scalar) writeonly buffer Positions { vec3 positions[]; };
layout(scalar) writeonly buffer Attributes { VertexAttributes attributes[]; };
// clang-format on

vec4 unpackDirection(uvec2 packed) {
    return vec4(unpackSnorm2x16(packed.x), unpackSnorm2x16(packed.y));
}

uvec2 packDirection(vec3 direction, float w) {
    vec3 unit = normalizeOr(direction, vec3(0, 0, 1));
    return uvec2(packSnorm2x16(unit.xy), packSnorm2x16(vec2(unit.z, w)));
}

void main() {
    DeformGroup group = groups[firstGroup + gl_WorkGroupID.x];
    DeformJob job = jobs[group.job];
    uint vertex = group.firstVertex + gl_LocalInvocationIndex;
    if (vertex >= job.vertexCount) return;

    RestVertex rest = restVertices[job.firstRestVertex + vertex];
    vec3 position = rest.position;
    vec3 normal = unpackDirection(rest.attributes.normal).xyz;
    vec4 tangent = unpackDirection(rest.attributes.tangent);

    for (uint target = 0; target < job.targets; ++target) {
        float weight = morphWeights[job.firstWeight + target];
        if (weight == 0) continue;
        MorphDelta delta = deltas[job.firstDelta + target * job.vertexCount + vertex];
        position += weight * delta.position;
        normal += weight * delta.normal;
        tangent.xyz += weight * delta.tangent;
    }

    if (job.influenceSets > 0) {
        mat3x4 rows = mat3x4(0);
        for (uint set = 0; set < job.influenceSets; ++set) {
            JointInfluence influence = influences[job.firstInfluence + set * job.vertexCount + vertex];
            for (int i = 0; i < 4; ++i) rows += influence.weights[i] * jointRows[job.firstJoint + influence.joints[i]];
        }
        position = vec4(position, 1) * rows;
        transformTangentFrame(transpose(mat3(rows)), normal, tangent);
    }

    rest.attributes.normal = packDirection(normal, 0);
    rest.attributes.tangent = packDirection(tangent.xyz, tangent.w);
    positions[job.firstOutput + vertex] = position;
    attributes[job.firstOutput + vertex] = rest.attributes;
}
