#version 460
#include "render/passes/camera/tonemap/tone_curve.glsl"
#include "render/passes/shading/ground_shadow/ground_shadow.glsl"

layout(push_constant) uniform Push {
    vec3 backgroundColor;
};

layout(location = 0) out vec4 color;

void main() {
    float light = groundLight(gl_FragCoord.xy);
    color = vec4(displayedOverBackground(backgroundColor * light, 1 - light), 0);
}
