#version 460
#include "render/passes/simulation/ripples/params.h"

layout(local_size_x = 8, local_size_y = 8) in;

// clang-format off
layout(push_constant, scalar) uniform Push { WaveStep params; };
layout(scalar) readonly buffer Splashes { Splash splashes[]; };
// clang-format on

layout(constant_id = 0) const bool kHasSplashes = false;

// The height now, and one step earlier.
uniform sampler2DArray before;
writeonly uniform image2DArray after;

// Clamping makes the banks reflect.
vec2 heightsAt(ivec2 cell) {
    return texelFetch(before, ivec3(clamp(cell, ivec2(0), params.cells - 1), params.layer), 0).xy;
}

// The heights at `offset` and at its three quarter turns.
float sumAround(ivec2 cell, ivec2 offset) {
    ivec2 turned = ivec2(-offset.y, offset.x);
    return (heightsAt(cell + offset) + heightsAt(cell - offset) + heightsAt(cell + turned) + heightsAt(cell - turned))
        .x;
}

// A dent whose rim holds the water that it displaces.
float dentOf(Splash splash, vec2 point) {
    float squared = dot(point - splash.center, point - splash.center) / (splash.radius * splash.radius);
    return splash.depth * (squared - 1) * exp(-squared);
}

// The wave equation by leapfrog, for a height that also decays exponentially. With five points in the
// Laplacian and not nine, rings would come out square.
void main() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    vec2 own = heightsAt(cell);
    float laplacian = (4 * sumAround(cell, ivec2(1, 0)) + sumAround(cell, ivec2(1, 1)) - 20 * own.x) / 6;
    float next = params.kept * (2 * own.x + params.courantSquared * laplacian - params.kept * own.y);

    float dent = 0;
    for (uint i = 0; kHasSplashes && i < params.splashes; ++i) {
        dent += dentOf(splashes[i], cell + 0.5);
    }
    imageStore(after, ivec3(cell, params.layer), vec4(next + dent, own.x + dent, 0, 0));
}
