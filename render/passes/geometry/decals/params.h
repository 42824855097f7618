#ifndef FARFRAME_PASSES_GEOMETRY_DECALS_PARAMS_H
#define FARFRAME_PASSES_GEOMETRY_DECALS_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// Rows of two affine transforms. A decal's box runs from -1 to 1, and it projects along -Y.
struct DecalParams {
    vec4 worldFromBox[3];
    vec4 boxFromWorld[3];
    uint materialRow;  // with kFeatureMaterialTable
};

SHARED_END

#endif
