#version 460
#include "render/passes/simulation/particles/sprite.glsl"

layout(constant_id = 0) const bool kGlows = false;

layout(push_constant) uniform Push {
    float fogDensity;
};

layout(location = 0) out vec4 color;

// An ember adds its light; a drip also hides what is behind it.
void main() {
    float coverage = spriteColor.a * spriteFalloff() * exp(-fogDensity * max(spriteShape.x, 0));
    color = vec4(min(spriteColor.rgb * spriteLight * coverage, kLargestHalf / 8), kGlows ? 0 : coverage);
}
