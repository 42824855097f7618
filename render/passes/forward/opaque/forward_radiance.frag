#version 460
#include "render/passes/camera/exposure/exposure.glsl"
#include "render/passes/forward/opaque/bloom_intensity.glsl"

uniform sampler2D color;

layout(location = 0) out vec3 radiance;

void main() {
    vec2 uv = gl_FragCoord.xy / (2 * kMeterCells);
    radiance = vec3(luminanceFromBloom(textureLod(color, uv, 0).a) / exposure.scale);
}
