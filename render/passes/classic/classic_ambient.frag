#version 460
#include "render/passes/classic/gbuffer.glsl"

layout(location = 0) out vec4 hdr;

void main() {
    hdr = vec4(loadAmbient(), 1);
}
