#ifndef FARFRAME_PASSES_GEOMETRY_INSTANCES_DRAW_PARAMS_H
#define FARFRAME_PASSES_GEOMETRY_INSTANCES_DRAW_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// VkDrawIndexedIndirectCommand.
struct DrawCommand {
    uint indexCount;
    uint instanceCount;
    uint firstIndex;
    uint firstVertex;
    uint instance;
};

struct BatchDraws {
    uint draws;
    uint indices;
};

struct DrawArgumentsParams {
    vec4 planes[6];   // the frustum's; inside is positive
    vec4 errorPlane;  // at a point, the largest error that a level of detail may have there
    uint requiredFlags;
    uint refusedFlags;
};

SHARED_END

#endif
