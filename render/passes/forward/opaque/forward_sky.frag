#version 460
#include "render/passes/forward/opaque/develop.glsl"
#include "render/passes/shading/sky/sky_in_view.glsl"

layout(location = 0) out vec4 color;

void main() {
    color = develop(skyInView(gl_FragCoord.xy));
}
