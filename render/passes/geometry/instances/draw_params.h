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
    float pointErrorScale;  // times that error is how wide thinned points may be
    uint batches;
};

// Widths of points, in pixels.
struct PointStyle {
    float plain;
    float largestClosing;  // of those in a cloud, which grow to close its gaps; 0 if they are plain too
    float thinned;         // of those in a cloud that has more than it needs at this width
};

SHARED_END

#endif
