#version 460
#include "render/passes/environment/sky_in_view.glsl"
#include "render/passes/forward/develop.glsl"

layout(location = 0) out vec4 color;

void main() {
    color = develop(skyInView(gl_FragCoord.xy));
}
