#version 460
#include "render/shaders/view.glsl"

uniform sampler2D depth;

layout(location = 0) out vec4 velocity;

void main() {
    vec4 world = vec4(worldPosition(gl_FragCoord.xy, texelFetch(depth, ivec2(gl_FragCoord.xy), 0).x), 1);
    vec4 now = view.steadyClipFromWorld * world;
    // As in scene.vert, a difference leaves a camera at rest with a motion of exactly zero.
    vec4 change = (view.previousSteadyClipFromWorld - view.steadyClipFromWorld) * world;
    vec2 motion = (change.xy - now.xy / now.w * change.w) / max(now.w + change.w, 1e-4 * now.w);
    velocity = vec4(0, clamp(motion * 0.5 * view.size, -kLargestHalf, kLargestHalf), 0);
}
