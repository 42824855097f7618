#version 460
#include "render/passes/simulation/particles/params.h"
#include "render/shaders/quad.glsl"
#include "render/shaders/view.glsl"

#define VARYING out
#include "render/passes/simulation/particles/sprite.glsl"

layout(constant_id = 50) const bool kSpritesAreLit = false;

// clang-format off
layout(scalar) readonly buffer Particles { Particle particles[]; };
layout(scalar) readonly buffer ParticleLight { vec3 particleLight[]; };
// clang-format on

const float kSmallestRadiusPixels = 1.3;
const float kShutterSeconds = 1.0 / 60;

// A particle is drawn larger than it is where it would fall between pixels, and stretched along its movement. It thins
// by as much.
void main() {
    uint index = gl_VertexIndex / 6;
    Particle particle = particles[index];
    vec3 center = (view.viewFromWorld * vec4(particle.position, 1)).xyz;
    vec2 streak = (mat3(view.viewFromWorld) * particle.velocity).xy * (kShutterSeconds / 2);
    float across = max(particle.radius, max(kSmallestRadiusPixels * pixelFootprint(-center.z), 1e-20));
    float along = across + length(streak);
    vec2 forward = normalizeOr(vec3(streak, 0), vec3(0, 1, 0)).xy;

    spritePoint = quadCorner(gl_VertexIndex) * 2 - 1;
    vec2 offset = spritePoint * across + forward * (dot(spritePoint, forward) * (along - across));
    vec4 corner = vec4(center + vec3(particle.radius > 0 ? offset : vec2(0), 0), 1);
    gl_Position = view.clipFromView * corner;
    spriteWorld = (view.worldFromView * corner).xyz;
    spriteColor = vec4(particle.color, particle.density * (particle.radius / across) * (particle.radius / along));
    spriteLight = kSpritesAreLit ? particleLight[index] : vec3(1);
    spriteShape = vec3(-center.z, across, particle.angle);
}
