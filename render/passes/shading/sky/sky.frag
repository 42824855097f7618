#version 460
#include "render/passes/shading/sky/sky_in_view.glsl"

layout(location = 0) out vec4 hdr;

void main() {
    hdr = vec4(skyInView(gl_FragCoord.xy), 1);
}
