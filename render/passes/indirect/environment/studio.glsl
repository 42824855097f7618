// A photographer's studio: a pale floor, dim walls, and five soft boxes. With its sun, it gives a white surface that
// faces the camera about the radiance 1, so base colours come out as they are. It has no colour of its own.

#include "render/passes/lights/studio.h"
#include "render/shaders/common.glsl"

// An upright rectangle around `axis`, a little brighter in the middle. `extent` has the tangents of half its size.
float softBox(vec3 direction, vec3 axis, vec2 extent, float radians) {
    axis = normalize(axis);
    vec3 right = normalize(cross(vec3(0, 1, 0), axis));
    vec2 at = abs(direction * mat2x3(right, cross(axis, right))) / max(dot(direction, axis), 1e-3);
    vec2 within = smoothstep(-1, 1, (extent - at) / (0.04 + radians));
    return within.x * within.y * (1.15 - 0.22 * min(dot(at / extent, at / extent), 2));
}

// Blurred over `radians`. The strip above the camera is the one that brushed metal reflects.
float studioRadiance(vec3 direction, float radians) {
    float walls = mix(0.12, 0.28, smoothstep(0, 1, direction.y));
    float ground = mix(0.5, 0.34, smoothstep(-0.9, 0, direction.y));
    return mix(ground, walls, smoothstep(-0.12, 0.04, direction.y)) +
           3.6 * softBox(direction, kToStudioKey, vec2(0.42, 0.32), radians) +
           2.8 * softBox(direction, vec3(0.92, 0.3, 0.25), vec2(0.24, 0.42), radians) +
           3.2 * softBox(direction, vec3(0.15, 0.62, -0.8), vec2(0.55, 0.16), radians) +
           2.4 * softBox(direction, vec3(0.3, 0.6, 0.74), vec2(0.45, 0.1), radians) +
           3.0 * softBox(direction, vec3(-0.75, 0.22, 0.6), vec2(0.14, 0.4), radians);
}
