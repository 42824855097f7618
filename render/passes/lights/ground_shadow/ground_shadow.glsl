#ifndef FARFRAME_PASSES_LIGHTS_GROUND_SHADOW_GROUND_SHADOW_GLSL
#define FARFRAME_PASSES_LIGHTS_GROUND_SHADOW_GROUND_SHADOW_GLSL

// Bound by Pass::use(groundShadow), with the view.

#include "render/passes/lights/ground_shadow/params.h"
#include "render/shaders/view.glsl"

layout(constant_id = 160) const bool kHasGround = false;

uniform sampler2D groundReaching;
layout(scalar) uniform Ground {
    GroundConstants ground;
};

// The share of the light that a shadow still gets, from the scene and the ground around it.
const float kGroundBounce = 0.06;
// Of the picture.
const float kGroundEdgeFade = 0.1;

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
    vec2 inside = min(pixel, view.size - pixel) - 1;
    vec2 fade = max(smoothstep(0, kGroundEdgeFade * minOf(view.size), inside), 1 - ground.fadesAtEdges);
    return 1 - shadow * (1 - smoothstep(0.1, 1, beyond)) * fade.x * fade.y;
}

#endif
