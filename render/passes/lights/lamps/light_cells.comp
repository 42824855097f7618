#version 460
#include "render/passes/lights/lamps/light_grid.glsl"
#include "render/shaders/view.glsl"

// A workgroup first finds the lights that touch its block of cells. Each thread then tests only those against its cell.

const uint kBlock = 4;

layout(local_size_x = kBlock, local_size_y = kBlock, local_size_z = kBlock) in;

layout(constant_id = 0) const bool kCulls = true;

writeonly uniform uimage3D cells;
layout(scalar) writeonly buffer Masks {
    uint masks[];
};

shared uint blockMasks[kMaxVisibleLights / kLightsPerWord];
shared uint blockWords;

// Part of the view's frustum, in view space.
struct Froxel {
    vec4 planes[6];
    vec3 low;
    vec3 high;
};

// The side of a froxel along one axis, as (normal along that axis, normal along Z, offset).
vec3 sidePlane(float ray) {
    return view.orthographic > 0 ? vec3(1, 0, -ray) : vec3(normalize(vec2(1, ray)), 0);
}

Froxel froxelBetween(uvec3 first, uvec3 end) {
    float near = depthWhereSliceBegins(first.z), far = depthWhereSliceBegins(end.z);
    vec2 one = viewPosition(first.xy / lightGrid.tilesPerPixel, 1).xy;
    vec2 other = viewPosition(end.xy / lightGrid.tilesPerPixel, 1).xy;
    vec2 low = min(one, other), high = max(one, other);
    vec3 left = sidePlane(low.x), right = -sidePlane(high.x), bottom = sidePlane(low.y), top = -sidePlane(high.y);
    vec2 spread = view.orthographic > 0 ? vec2(1) : vec2(near, far);
    return Froxel(vec4[](vec4(left.x, 0, left.yz), vec4(right.x, 0, right.yz), vec4(0, bottom), vec4(0, top),
                         vec4(0, 0, -1, -near), vec4(0, 0, 1, far)),
                  vec3(min(low * spread.x, low * spread.y), -far), vec3(max(high * spread.x, high * spread.y), -near));
}

bool touches(uint index, Froxel froxel) {
    PunctualLight light = visibleLights[index];
    light.position = (view.viewFromWorld * vec4(light.position, 1)).xyz;
    light.direction = mat3(view.viewFromWorld) * light.direction;
    bool inside = reachesBox(light, froxel.low, froxel.high);
    for (int i = 0; i < 6; ++i) inside = inside && reachesPast(light, froxel.planes[i]);
    return inside || !kCulls;
}

void findLightsOfBlock() {
    uint thread = gl_LocalInvocationIndex;
    if (thread < blockMasks.length()) blockMasks[thread] = 0;
    if (thread == 0) blockWords = 0;
    barrier();

    Froxel block = froxelBetween(gl_WorkGroupID * kBlock, (gl_WorkGroupID + 1) * kBlock);
    for (uint index = thread; index < lightGrid.lightCount; index += kBlock * kBlock * kBlock) {
        if (!touches(index, block)) continue;
        atomicOr(blockMasks[index / kLightsPerWord], 1u << index % kLightsPerWord);
        atomicOr(blockWords, 1u << index / kLightsPerWord);
    }
    barrier();
}

void main() {
    findLightsOfBlock();
    uvec3 cell = gl_GlobalInvocationID;
    if (any(greaterThanEqual(cell, lightGrid.cells))) return;

    Froxel froxel = froxelBetween(cell, cell + 1);
    uint count = 0, firstMask = 0, usedWords = 0;
    for (uint words = blockWords; words != 0;) {
        uint word = takeLowestBit(words), candidates = blockMasks[word], mask = 0;
        do {
            uint bit = takeLowestBit(candidates);
            mask |= uint(touches(word * kLightsPerWord + bit, froxel)) << bit;
        } while (candidates != 0);
        masks[firstWordOfCell(cell) + word] = mask;
        count += bitCount(mask);
        usedWords |= uint(mask != 0) << word;
        if (word == 0) firstMask = mask;
    }
    imageStore(cells, ivec3(cell), uvec4(count, firstMask, usedWords, 0));
}
