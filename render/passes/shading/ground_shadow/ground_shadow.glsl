#ifndef FARFRAME_PASSES_SHADING_GROUND_SHADOW_GROUND_SHADOW_GLSL
#define FARFRAME_PASSES_SHADING_GROUND_SHADOW_GROUND_SHADOW_GLSL

// Bound by Pass::use(groundShadow), with the view.

#include "render/passes/shading/ground_shadow/params.h"
#include "render/shaders/view.glsl"

layout(constant_id = 160) const bool kHasGround = false;

uniform sampler2D groundReaching;
layout(scalar) uniform Ground {
    GroundConstants ground;
};

// The share of the light that a shadow still gets, from the scene and the ground around it.
const float kGroundBounce = 0.06;

// What the background is multiplied by at this pixel.
float groundLight(vec2 pixel) {
    if (!kHasGround) return 1;
    vec3 origin = (ground.groundFromWorld * vec4(worldPosition(pixel, 0), 1)).xyz;
    vec3 direction = mat3(ground.groundFromWorld) * -towardEye(pixel);
    bool meets = origin.y > 0 && direction.y < 0;
    vec2 place = meets ? clamp(origin.xz - direction.xz * (origin.y / direction.y), -1, 1) : vec2(1);
    vec2 texel = place / (kGroundFineness + (1 - kGroundFineness) * abs(place));
    float shadow = (1 - kGroundBounce) * (1 - textureLod(groundReaching, texel * 0.5 + 0.5, 0).x);

    // A true shadow never quite ends, but the background has to be itself around it.
    float beyond = length(max(abs(place) - ground.footprint, 0) / (1 - ground.footprint));
    vec2 outward = saturate(abs(2 * pixel - view.size) / (view.size - 2)) * ground.fadesAtEdges;
    vec2 inside = 1 - outward * outward * outward * outward;
    float kept = (1 - smoothstep(0, 1, beyond)) * inside.x * inside.y;
    // The faint rim goes first, and the dark at a contact last.
    return 1 - shadow * mix(kept * kept, 1 - square(1 - kept), saturate(1.5 * shadow - 0.4));
}

#endif
