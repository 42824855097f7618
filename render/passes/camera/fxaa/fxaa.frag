#version 460
// FXAA (Lottes 2009), for pixels that are known to lie on an edge.
#include "render/passes/camera/fxaa/luma.glsl"

layout(constant_id = 0) const int kSearchSteps = 6;

layout(location = 0) out vec4 smoothed;

const float kSubpixelBlend = 0.5;

vec4 pictureAt(vec2 pixel) {
    return textureLod(picture, pixel / textureSize(picture, 0), 0);
}

// Walks both ways along the border between two rows, in growing strides, until its luma changes by `tolerance`.
// Gives the distance to the nearer end and to the farther, and the change at the nearer.
vec3 findEnds(vec2 start, vec2 along, float borderLuma, float tolerance) {
    vec2 reach = vec2(0), change = vec2(0);
    for (int i = 0; i < kSearchSteps; ++i) {
        reach += (1 + 0.5 * i * i) * vec2(lessThan(abs(change), vec2(tolerance)));
        change =
            vec2(lumaOf(pictureAt(start - along * reach.x)), lumaOf(pictureAt(start + along * reach.y))) - borderLuma;
    }
    reach += kSearchSteps * vec2(lessThan(abs(change), vec2(tolerance))) - 0.5;
    return reach.x < reach.y ? vec3(reach, change.x) : vec3(reach.yx, change.y);
}

void main() {
    vec3 above = vec3(lumaBeside(-1, -1), lumaBeside(0, -1), lumaBeside(1, -1));
    vec3 level = vec3(lumaBeside(-1, 0), lumaBeside(0, 0), lumaBeside(1, 0));
    vec3 below = vec3(lumaBeside(-1, 1), lumaBeside(0, 1), lumaBeside(1, 1));
    float own = level.y;

    const vec3 kTent = vec3(1, 2, 1), kBend = vec3(1, -2, 1);
    mat3 rows = mat3(above, level, below);
    bool horizontal = dot(abs(rows * kBend), kTent) >= dot(abs(kBend * rows), kTent);
    vec2 along = horizontal ? vec2(1, 0) : vec2(0, 1);

    vec2 sides = (horizontal ? vec2(above.y, below.y) : level.xz) - own;
    bool before = abs(sides.x) >= abs(sides.y);
    vec2 across = before ? -along.yx : along.yx;
    float contrast = before ? sides.x : sides.y;

    // The true edge crosses the border at an end where the border takes on the other side's luma.
    vec3 ends = findEnds(gl_FragCoord.xy + across / 2, along, own + contrast / 2, abs(contrast) / 4 + 1e-4);
    float coverage = ends.z * contrast > 0 ? 0.5 - ends.x / (ends.x + ends.y) : 0;

    // What is smaller than a pixel has no ends to find, and stands out from all its neighbours.
    vec4 neighbours = vec4(above.y, below.y, level.xz);
    float range =
        max(own, maxOf(max(neighbours.xy, neighbours.zw))) - min(own, minOf(min(neighbours.xy, neighbours.zw)));
    float surround = (dot(rows * kTent, kTent) - 4 * own) / 12;
    float subpixel = kSubpixelBlend * square(smoothstep(0, 1, abs(surround - own) / max(range, 1e-4)));

    smoothed = pictureAt(gl_FragCoord.xy + across * max(coverage, subpixel));
}
