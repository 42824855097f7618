#ifndef FARFRAME_PASSES_CAMERA_MOTION_GLSL
#define FARFRAME_PASSES_CAMERA_MOTION_GLSL

// Bound by Pass::use(motion).

#include "render/shaders/view.glsl"

layout(constant_id = 141) const bool kHasVelocity = true;

uniform sampler2D depths;
uniform sampler2D velocities;
uniform Reprojection {
    mat4 previousClipFromView;
};

// Where the point was a frame ago if it stood still. A perspective view's w is its depth then, over its depth now.
vec4 previousClip(ivec2 texel, float depth) {
    vec3 ray = viewPosition(texel + 0.5, 1);
    bool sky = depth > kLargestFloat;
    return previousClipFromView * (view.orthographic > 0 ? vec4(ray.xy, sky ? 0 : -depth, 1) : vec4(ray, 1 / depth));
}

// In pixels, from what the texel shows at `depth` to where that was a frame ago, without jitter.
vec2 motionAt(ivec2 texel, float depth) {
    vec4 clip = previousClip(texel, depth);
    vec2 ofCamera = pixelFromClip(vec4(clip.xyz, max(clip.w, 1e-4))) - (texel + 0.5 - view.jitter);
    vec2 motion = kHasVelocity && depth <= kLargestFloat ? texelFetch(velocities, texel, 0).yz : ofCamera;
    return clamp(motion, -kLargestHalf, kLargestHalf);
}

#endif
