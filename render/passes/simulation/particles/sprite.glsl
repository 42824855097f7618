// Between sprite.vert and its fragment shaders, which need not define VARYING.

#include "render/shaders/common.glsl"

#ifndef VARYING
#define VARYING in
#endif

layout(location = 0) VARYING vec2 spritePoint;  // the particle is the unit disc
layout(location = 1) VARYING vec3 spriteWorld;
layout(location = 2) flat VARYING vec4 spriteColor;  // with the density in alpha
layout(location = 3) flat VARYING vec3 spriteLight;
layout(location = 4) flat VARYING vec3 spriteShape;  // depth, radius and angle

// 1 in the middle, and falling smoothly to 0 at the rim.
float spriteFalloff() {
    return square(saturate(1 - dot(spritePoint, spritePoint)));
}

// For smoke: a falloff with lumps, which turn with the particle.
float puffFalloff() {
    float angle = spriteShape.z;
    vec2 p = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * spritePoint;
    p += 0.25 * sin(4.3 * p.yx + 3 * angle);
    vec2 waves = sin(vec2(4.1, 5.3) * p + vec2(2, 5) * angle);
    return spriteFalloff() * (1 + 0.9 * waves.x * waves.y);
}

// The share of the particle's ball that lies between the camera and a surface.
float spriteShareBefore(float surfaceDepth) {
    float depth = spriteShape.x, radius = spriteShape.y;
    return smoothstep(-radius, radius, surfaceDepth - depth) * smoothstep(0, 2 * radius, depth);
}
