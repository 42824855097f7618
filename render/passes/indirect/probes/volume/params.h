#ifndef FARFRAME_PASSES_INDIRECT_PROBES_VOLUME_PARAMS_H
#define FARFRAME_PASSES_INDIRECT_PROBES_VOLUME_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// Twice as fine as the probes, so that the filter reaches less far through walls.
const uint kVoxelsPerProbeCell = 2;

struct ProbeVolumeConstants {
    vec3 uvwFromWorld;
    float voxelSize;
    vec3 uvwAtOrigin;
};

SHARED_END

#endif
