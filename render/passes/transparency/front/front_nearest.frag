#version 460
#include "render/passes/geometry/gbuffer/encoding.glsl"
#include "render/scene/gpu/types.h"
#include "render/shaders/view.glsl"

layout(constant_id = 0) const bool kHasTransparent = false;

layout(scalar) readonly buffer Instances {
    Instance instances[];
};
uniform sampler2D opaqueDepth;
uniform sampler2D opaqueNormals;
uniform usampler2D opaqueInstances;
uniform sampler2D transparentDeviceDepth;
uniform sampler2D transparentNormals;
uniform usampler2D transparentInstances;

layout(location = 0) out float depth;
layout(location = 1) out vec4 normal;
layout(location = 2) out uint objectId;
layout(location = 3) out uint materialId;
layout(location = 4) out uint instanceId;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    uint id = texelFetch(opaqueInstances, pixel, 0).x;
    depth = texelFetch(opaqueDepth, pixel, 0).x;
    normal = vec4(id == 0 ? vec3(0) : unpackNormal(texelFetch(opaqueNormals, pixel, 0).xy), 0);
    if (kHasTransparent) {
        uint transparentId = texelFetch(transparentInstances, pixel, 0).x;
        float transparentDepth = linearDepth(texelFetch(transparentDeviceDepth, pixel, 0).x);
        // At the same depth it is drawn over the opaque surface.
        if (transparentId != 0 && transparentDepth <= depth) {
            id = transparentId;
            depth = transparentDepth;
            normal = texelFetch(transparentNormals, pixel, 0);
        }
    }
    instanceId = id;
    objectId = id == 0 ? 0 : instances[id - 1].node + 1;
    materialId = id == 0 ? 0 : instances[id - 1].material + 1;
}
