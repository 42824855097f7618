#version 460
#include "render/scene/gpu/types.h"

uniform usampler2D instanceIds;
layout(scalar) readonly buffer Instances {
    Instance instances[];
};

layout(location = 0) out uint objectId;
layout(location = 1) out uint materialId;

void main() {
    uint id = texelFetch(instanceIds, ivec2(gl_FragCoord.xy), 0).x;
    objectId = id == 0 ? 0 : instances[id - 1].node + 1;
    materialId = id == 0 ? 0 : instances[id - 1].material + 1;
}
