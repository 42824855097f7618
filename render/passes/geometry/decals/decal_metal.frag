#version 460
#include "render/passes/geometry/decals/decal.glsl"

layout(location = 0) out vec4 outAlbedo;

void main() {
    DecalSample s = sampleDecal(receiverTexel());
    outAlbedo = vec4(s.surface.metallic * s.coverage);
}
