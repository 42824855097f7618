#version 460
#include "render/passes/indirect/ao/params.h"
#include "render/passes/indirect/ao/similarity.glsl"
#include "render/shaders/depth_normal.glsl"

layout(constant_id = 0) const bool kHorizonBased = true;
layout(constant_id = 1) const int kDirections = 4;
layout(constant_id = 2) const int kSteps = 3;

layout(push_constant, scalar) uniform Push {
    AoParams params;
};

uniform sampler2D depth;
uniform sampler2D pyramid;

layout(location = 0) out vec2 result;

// The sine of the elevation below which nothing occludes, so that facets and rounding do not.
const float kBias = 0.12;

struct Receiver {
    vec2 pixel;
    vec3 position;
    vec3 normal;
    float radius;
};

// The sine of the elevation of the surface at `offset` pixels, and how much it counts for its distance. Farther
// samples read coarser mips, which keeps them in the cache (McGuire et al. 2012).
vec2 occluderAt(Receiver receiver, vec2 offset, float pixels) {
    int mip = clamp(findMSB(int(pixels)) - 4, 0, textureQueryLevels(pyramid) - 1);
    vec2 texel = floor((receiver.pixel + offset) / (2 << mip));
    vec2 range = texelFetch(pyramid, ivec2(max(texel, 0)), mip).xy;
    // On a plane this mean is exactly the depth at the texel's centre. The last texels may be wider, so they are
    // skipped.
    float middle = view.orthographic > 0 ? (range.x + range.y) / 2 : 2 / (1 / range.x + 1 / range.y);
    bool usable =
        minOf(texel) >= 0 && maxOf((texel + 2) * (2 << mip) - view.size) <= 0 && range.y - range.x < receiver.radius;

    vec3 toward = (viewPosition((texel + 0.5) * (2 << mip), middle) - receiver.position) / receiver.radius;
    float distanceSquared = dot(toward, toward);
    float sine = dot(receiver.normal, toward) * inversesqrt(distanceSquared + 1e-4);
    return usable ? vec2(sine, saturate(1.5 - distanceSquared)) : vec2(0);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy) * kSpacing;
    float z = texelFetch(depth, pixel, 0).x;
    float reach = min(params.radius / pixelFootprint(z), params.radiusPixels);
    Receiver receiver = Receiver(pixel + 0.5, viewPosition(pixel + 0.5, z), normalFromDepth(depth, pixel, z),
                                 reach * pixelFootprint(z));

    // A 4x4 pattern of rotations and of offsets along the way, which the blur averages out exactly.
    ivec2 cell = ivec2(gl_FragCoord.xy) & 3;
    float turn = ((cell.x + cell.y & 3) * 4 + cell.x + 0.5) / 16;
    float stride = ((cell.y - cell.x & 3) + 0.5) / 4;

    float occlusion = 0;
    for (int direction = 0; direction < kDirections; ++direction) {
        float angle = (direction + turn) * (2 * kPi / kDirections);
        vec2 way = vec2(cos(angle), sin(angle));
        float horizon = kBias;
        for (int i = 0; i < kSteps; ++i) {
            float along = (i + stride) / kSteps;
            float pixels = 2 + (reach - 2) * along * sqrt(along);
            vec2 occluder = occluderAt(receiver, way * pixels, pixels);
            if (kHorizonBased) {
                // Each rise of the horizon hides that much more (Bavoil et al. 2008).
                float rise = max(occluder.x - horizon, 0);
                occlusion += rise * occluder.y;
                horizon += rise * step(1e-3, occluder.y);
            } else {
                // Each point counts on its own, along a spiral (McGuire et al. 2011).
                occlusion += max(occluder.x - kBias, 0) * occluder.y * (2.0 / kSteps);
                way = mat2(-0.7374, 0.6755, -0.6755, -0.7374) * way;  // the golden angle
            }
        }
    }
    float open = pow(max(1 - occlusion / (kDirections * (1 - kBias)), 1e-3), params.intensity);
    result = vec2(isinf(z) || reach <= 2 ? 1 : open, logDepth(z, params.sceneRadius));
}
