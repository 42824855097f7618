// This path makes room for opacity by keeping one of the two chroma values at each pixel.

#include "render/passes/forward/blend/checkered_chroma.glsl"

layout(location = 0) out vec4 layer;

void blend(vec4 source, float opacity) {
    vec3 ycocg = ycocgFromRgb(saturate(source.rgb));
    float chroma = holdsOrange(ivec2(gl_FragCoord.xy)) ? ycocg.y : ycocg.z;
    layer = vec4(ycocg.x, chroma + 0.5, source.a, 1) * opacity;
}
