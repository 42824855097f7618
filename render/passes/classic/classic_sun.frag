#version 460
#include "render/passes/classic/direct_light.glsl"

layout(location = 0) out vec4 hdr;

vec3 response(Texel t, vec3 toLight) {
    return mainResponse(t, toLight);
}

void main() {
    hdr = addedLight(sumDirectionalLights(loadTexel()));
}
