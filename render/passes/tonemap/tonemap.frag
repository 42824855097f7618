#version 460
#include "render/shaders/color.glsl"

layout(constant_id = 0) const bool kNeutral = true;

uniform sampler2D hdr;

layout(location = 0) out vec4 picture;

// Khronos PBR Neutral: base colours under even white light come out as they went in.
vec3 neutral(vec3 color) {
    const float kFresnel = 0.04, kKnee = 0.8 - kFresnel, kDesaturation = 0.15;
    float low = minOf(color);
    color -= low < 2 * kFresnel ? low - low * low / (4 * kFresnel) : kFresnel;
    float peak = maxOf(color);
    if (peak <= kKnee) return color;
    float fitted = 1 - square(1 - kKnee) / (peak + 1 - 2 * kKnee);
    return mix(vec3(fitted), color * fitted / peak, 1 / (kDesaturation * (peak - fitted) + 1));
}

void main() {
    vec3 color = texelFetch(hdr, ivec2(gl_FragCoord.xy), 0).rgb;
    picture = vec4(srgbFromLinear(saturate(kNeutral ? neutral(color) : color)), 1);
}
