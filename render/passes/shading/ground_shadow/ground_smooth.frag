#version 460
#include "render/shaders/filters.glsl"

uniform sampler2D gathered;
layout(push_constant) uniform Push {
    float spread;  // in texels
};

layout(location = 0) out float reaching;

// Each ray's shadow has an edge of its own. Far from the scene they lie apart, and would show as steps. The shadow is
// faint there, and dark at a contact, so its darkness tells how far it may be blurred.
void main() {
    vec2 inverseSize = 1.0 / textureSize(gathered, 0);
    float own = texelFetch(gathered, ivec2(gl_FragCoord.xy), 0).x;
    float radius = 1 + spread * square(own);
    const int kTaps = 24;
    vec2 sum = vec2(0);
    for (int i = 0; i < kTaps; ++i) {
        float share = (i + 0.5) / kTaps, angle = 2.39996 * i;
        vec2 at = gl_FragCoord.xy + vec2(cos(angle), sin(angle)) * (radius * sqrt(share));
        sum += vec2(textureLod(gathered, at * inverseSize, 0).x, 1) * (1.1 - share);
    }
    reaching = sum.x / sum.y;
}
