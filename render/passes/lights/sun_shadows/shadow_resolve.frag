#version 460
#include "render/passes/lights/sun_shadows/params.h"

layout(constant_id = 0) const int kFilterWidth = 2;  // in texels
layout(constant_id = 1) const bool kOrthographic = false;

layout(push_constant, scalar) uniform Push {
    ShadowResolveParams params;
};
uniform sampler2D depth;
uniform sampler2DShadow shadowMap;

layout(location = 0) out vec4 white;

float compareAt(vec2 texel, float reference) {
    return textureLod(shadowMap, vec3(texel * params.inverseMapSize, reference), 0);
}

// A smooth bell over the filter's width.
vec2 weightAt(vec2 offset) {
    vec2 x = offset * (2.0 / kFilterWidth);
    vec2 fall = max(1 - x * x, 0);
    return fall * fall;
}

// Percentage-closer filtering (Reeves et al. 1987). One bilinear tap, placed by the weights, stands for 2x2 texels.
float filtered(vec2 texel, float reference) {
    if (kFilterWidth == 1) return compareAt(floor(texel) + 0.5, reference);
    if (kFilterWidth == 2) return compareAt(texel, reference);

    vec2 first = floor(texel - 0.5 * kFilterWidth + 0.5) + 0.5;
    float sum = 0, total = 0;
    for (int y = 0; y < kFilterWidth; y += 2) {
        for (int x = 0; x < kFilterWidth; x += 2) {
            vec2 at = first + vec2(x, y);
            vec2 next = weightAt(at + 1 - texel);
            vec2 pair = weightAt(at - texel) + next;
            sum += pair.x * pair.y * compareAt(at + next / max(pair, 1e-9), reference);
            total += pair.x * pair.y;
        }
    }
    return sum / total;
}

void main() {
    float z = texelFetch(depth, ivec2(gl_FragCoord.xy), 0).x;
    vec3 point = (params.mapFromPixel * vec4(gl_FragCoord.xy * (kOrthographic ? 1 : z), z, 1)).xyz;

    // All tiles of a cascade compute the same point, so each pixel belongs to exactly one.
    vec3 place = vec3(point.xy, z);
    bool owned = all(greaterThanEqual(place, params.begin)) && all(lessThan(place, params.end));
    float lit = filtered(point.xy - params.begin.xy + params.border, clamp(point.z, 0, 1));
    white = 1 - params.channel * (owned ? 1 - lit : 0);
}
