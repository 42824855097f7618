#ifndef FARFRAME_PASSES_INDIRECT_PROBES_LIGHT_PARAMS_H
#define FARFRAME_PASSES_INDIRECT_PROBES_LIGHT_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// The image `probes/packed` has a layer for each of a probe's three texels, and this many probes in a row.
const uint kProbesPerRow = 256;
const uint kProbeTexels = 3;

SHARED_END

#endif
