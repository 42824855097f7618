#version 460
#include "render/passes/geometry/gbuffer/encoding.glsl"
#include "render/passes/geometry/instances/fragment.glsl"

uniform usampler2D instanceIds;

layout(location = 0) out vec4 outNormal;

void main() {
    outNormal = vec4(packNormal(materialSurface(materialPoint(), vec3(1), tangentFrame()).normal), 0, 0);
    // Another surface at the very same depth may have won the pixel.
    if (texelFetch(instanceIds, ivec2(gl_FragCoord.xy), 0).x != instanceAndFlags.x + 1) discard;
}
