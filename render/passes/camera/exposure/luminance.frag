#version 460
#include "render/passes/camera/exposure/params.h"
#include "render/shaders/color.glsl"
#include "render/shaders/filters.glsl"

uniform sampler2D hdr;
uniform sampler2D deviceDepth;
layout(push_constant) uniform Push {
    float darkestSky;
};

layout(location = 0) out float stops;

void main() {
    float sum = 0;
    for (int i = 0; i < 4; ++i) {
        vec2 uv = (gl_FragCoord.xy + 0.5 * vec2(i & 1, i >> 1) - 0.25) / kMeterCells;
        float darkest = textureLod(deviceDepth, uv, 0).x > 0 ? 0 : darkestSky;
        sum += max(luminance(finiteRadiance(textureLod(hdr, uv, 0).rgb)), darkest);
    }
    stops = log2(max(sum / 4, exp2(kDarkestStop)));
}
