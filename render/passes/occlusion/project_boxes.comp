#version 460
#include "render/passes/occlusion/params.h"
#include "render/scene/gpu/types.h"
#include "render/shaders/bounds.glsl"
#include "render/shaders/view.glsl"

// A box is tested as its rectangle on the screen, at its nearest depth: two triangles in place of twelve.

layout(local_size_x = 64) in;

// clang-format off
layout(push_constant, scalar) uniform Push { FrustumParams params; };
layout(scalar) readonly buffer Instances { Instance instances[]; };
layout(scalar) writeonly buffer Visibility { uint visibility[]; };
layout(scalar) writeonly buffer Boxes { ScreenBox boxes[]; };
layout(scalar) buffer BoxDraw { PlainDraw boxDraw; };
// clang-format on

// A test costs by its pixels, and what is this large is seldom hidden.
const float kLargestTestedShare = 0.3;
// So that a flat occluder does not hide itself by rounding.
const float kDepthSlack = 1.0001;

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= params.count) return;
    vec3 low = instances[index].boundsMin, high = instances[index].boundsMax;

    vec3 lowest = vec3(kLargestFloat), highest = vec3(-kLargestFloat);
    bool reachesCamera = false;
    vec4 origin = view.clipFromWorld * vec4(low, 1);
    vec3 size = high - low;
    mat3x4 sides =
        mat3x4(view.clipFromWorld[0] * size.x, view.clipFromWorld[1] * size.y, view.clipFromWorld[2] * size.z);
    for (int corner = 0; corner < 8; ++corner) {
        vec4 clip = origin + sides * vec3(corner & 1, corner >> 1 & 1, corner >> 2);
        reachesCamera = reachesCamera || clip.z * kDepthSlack >= clip.w;
        lowest = min(lowest, clip.xyz / clip.w);
        highest = max(highest, clip.xyz / clip.w);
    }

    // A pixel more on each side, so that there are samples all around whatever the box covers.
    vec4 corners = clamp(vec4(lowest.xy - 2 * view.inverseSize, highest.xy + 2 * view.inverseSize), -1, 1);
    bool untested = reachesCamera || (corners.z - corners.x) * (corners.w - corners.y) > 4 * kLargestTestedShare;
    bool inFrustum = touchesFrustum(params.planes, low, high);
    visibility[index] = inFrustum && untested ? 1 : 0;
    if (inFrustum && !untested)
        boxes[atomicAdd(boxDraw.vertices, 6) / 6] = ScreenBox(corners, highest.z * kDepthSlack, index);
}
