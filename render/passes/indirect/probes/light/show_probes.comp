#version 460
#include "render/passes/indirect/probes/light/packed_probe.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform usampler2DArray packedProbes;
writeonly uniform image2DArray ambient;

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    if (any(greaterThanEqual(texel, imageSize(ambient)))) return;
    uint probe = probeAt(texel.xzy);
    imageStore(ambient, texel,
               vec4(unpackRadiance(texelFetch(packedProbes, probeTexel(probe, 0), 0).x),
                    uintBitsToFloat(texelFetch(packedProbes, probeTexel(probe, 1), 0).x)));
}
