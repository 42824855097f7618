#version 460
#include "render/passes/geometry/decals/decal.glsl"

layout(location = 0) out vec4 outAlbedo;
layout(location = 1) out vec4 outNormal;
layout(location = 2) out vec4 outEmissive;

void main() {
    vec4 under = receiverTexel();
    DecalSample s = sampleDecal(under);
    if (s.coverage < 1.0 / 255) discard;
    vec3 normal = normalizeOr(mix(unpackNormal(under.xy), s.surface.normal, s.coverage), s.surface.normal);
    outAlbedo = vec4(s.surface.baseColor, s.coverage);
    outNormal = vec4(packNormal(normal), mix(under.z, s.surface.roughness, s.coverage), under.w);
    outEmissive = vec4(min(s.emission, kLargestHalf), 1) * s.coverage;
}
