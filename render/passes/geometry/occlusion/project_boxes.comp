#version 460
#include "render/passes/geometry/occlusion/params.h"
#include "render/scene/gpu/types.h"
#include "render/shaders/bounds.glsl"
#include "render/shaders/view.glsl"

// A box is tested as its rectangle on the screen, at its nearest depth: two triangles in place of twelve.

layout(local_size_x = 64) in;

// clang-format off
layout(push_constant, scalar) uniform Push { FrustumParams params; };
layout(scalar) readonly buffer Instances { Instance instances[]; };
layout(scalar) buffer Visibility { uint visibility[]; };
layout(scalar) writeonly buffer Boxes { ScreenBox boxes[]; };
layout(scalar) buffer BoxDraw { PlainDraw boxDraw; };
// clang-format on

uniform sampler2D tiles;

// A test costs by its pixels, and what is this large is seldom hidden.
const float kLargestTestedShare = 0.3;
// So that a flat occluder does not hide itself by rounding.
const float kDepthSlack = 1.0001;

// Setting up two triangles costs more than this. Most of a large scene is far off, and so fits into four tiles.
bool isBehindTiles(vec4 corners, float depth) {
    ivec4 span = ivec4(min((corners * 0.5 + 0.5) * view.size.xyxy, view.size.xyxy - 1)) / kOcclusionTile;
    float farthest = min(min(texelFetch(tiles, span.xy, 0).x, texelFetch(tiles, span.zy, 0).x),
                         min(texelFetch(tiles, span.xw, 0).x, texelFetch(tiles, span.zw, 0).x));
    return span.z - span.x < 2 && span.w - span.y < 2 && depth < farthest;
}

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
    if (reachesCamera) corners = vec4(-1, -1, 1, 1);
    // Points reach past their box by up to half their size.
    bool untested = reachesCamera || (instances[index].flags & kInstancePoints) != 0 ||
                    (corners.z - corners.x) * (corners.w - corners.y) > 4 * kLargestTestedShare;
    bool mayShow = visibility[index] != 0 && touchesFrustum(params.planes, low, high);
    visibility[index] = mayShow && untested ? 1 : 0;
    float depth = highest.z * kDepthSlack;
    bool hidden = isBehindTiles(corners, depth);
    if (mayShow && !untested && !hidden) boxes[atomicAdd(boxDraw.vertices, 6) / 6] = ScreenBox(corners, depth, index);
}
