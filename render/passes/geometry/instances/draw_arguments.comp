#version 460
#include "render/passes/geometry/instances/draw_params.h"
#include "render/scene/gpu/types.h"
#include "render/shaders/bounds.glsl"

// One workgroup for each batch. In each round, every thread takes one instance and sets its bit; the number of
// bits below it is then its place in the output. An atomic counter would give another order each frame.

const uint kThreads = 32;
// Times the error that a level of detail may have. A sun map's filter would wash out anything smaller.
const float kSmallestCaster = 6;

layout(local_size_x = kThreads) in;

layout(constant_id = 0) const bool kHasVisibility = false;
layout(constant_id = 1) const bool kCanHide = false;

// clang-format off
layout(push_constant, scalar) uniform Push { DrawArgumentsParams params; };
layout(scalar) readonly buffer Batches { InstanceRange batches[]; };
layout(scalar) readonly buffer Instances { Instance instances[]; };
layout(scalar) readonly buffer Geometries { Geometry geometries[]; };
layout(scalar) readonly buffer Visibility { uint visibility[]; };
layout(scalar) writeonly buffer Commands { DrawCommand commands[]; };
layout(scalar) writeonly buffer Counts { BatchDraws counts[]; };
// clang-format on

shared uint drawnBits[kMaxBatchInstances / kThreads];
shared uint drawnIndices;

float allowedError(uint index) {
    return -highestOver(-params.errorPlane, instances[index].boundsMin, instances[index].boundsMax);
}

bool isDrawn(uint index) {
    if (kHasVisibility && visibility[index] == 0) return false;
    if (kCanHide && (instances[index].flags & kInstanceInvisible) != 0) return false;
    bool forSunMap = (params.requiredFlags & kInstanceCastsShadow) != 0 && params.errorPlane.xyz == vec3(0);
    float size = distance(instances[index].boundsMin, instances[index].boundsMax);
    if (forSunMap && size < kSmallestCaster * allowedError(index)) return false;
    return touchesFrustum(params.planes, instances[index].boundsMin, instances[index].boundsMax);
}

GeometryLevel chooseLevel(uint index, float errorScale) {
    float allowed = allowedError(index) * errorScale;
    float scale = instances[index].scale;
    uint geometry = instances[index].geometry;
    uint level = allowed > 0 ? geometries[geometry].levelCount - 1 : 0;
    while (level > 0 && geometries[geometry].levels[level].error * scale >= allowed) --level;
    return geometries[geometry].levels[level];
}

void main() {
    // The few groups that are left over repeat the last batch.
    uint batchIndex = min(gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x, params.batches - 1);
    InstanceRange batch = batches[batchIndex];
    uint flags = instances[batch.first].flags;
    bool wanted = (flags & params.requiredFlags) == params.requiredFlags && (flags & params.refusedFlags) == 0;
    uint rounds = wanted ? (batch.count + kThreads - 1) / kThreads : 0;
    uint thread = gl_LocalInvocationIndex;

    for (uint round = thread; round < rounds; round += kThreads) drawnBits[round] = 0;
    if (thread == 0) drawnIndices = 0;
    barrier();

    for (uint i = thread; wanted && i < batch.count; i += kThreads) {
        if (isDrawn(batch.first + i)) atomicOr(drawnBits[i / kThreads], 1u << thread);
    }
    barrier();

    float errorScale = (flags & kInstancePoints) != 0 ? params.pointErrorScale : 1;
    uint draws = 0, indices = 0;
    for (uint round = 0; round < rounds; ++round) {
        uint bits = drawnBits[round];
        if (bits == 0) continue;
        if ((bits >> thread & 1) != 0) {
            uint index = batch.first + round * kThreads + thread;
            GeometryLevel level = chooseLevel(index, errorScale);
            commands[batch.first + draws + bitCount(bits & ((1u << thread) - 1))] =
                DrawCommand(level.indexCount, 1, level.firstIndex, instances[index].firstVertex, index);
            indices += level.indexCount;
        }
        draws += bitCount(bits);
    }
    atomicAdd(drawnIndices, indices);
    barrier();

    if (thread == 0) counts[batchIndex] = BatchDraws(draws, drawnIndices);
}
