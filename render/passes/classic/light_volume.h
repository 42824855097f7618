#ifndef FARFRAME_PASSES_CLASSIC_LIGHT_VOLUME_H
#define FARFRAME_PASSES_CLASSIC_LIGHT_VOLUME_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// A volume is one strip that winds around the light's axis: bands down its dome, and a last one back to the light.
const uint kVolumeSides = 10;
const uint kVolumeDomeBands = 5;
const uint kVolumeVertices = 2 * (kVolumeSides + 1) * (kVolumeDomeBands + 1);
// No vertex is farther from the light than this many times its range.
const float kVolumeReach = 1.12F;

SHARED_END

#endif
