#ifndef FARFRAME_PASSES_INDIRECT_PROBES_CAPTURE_PARAMS_H
#define FARFRAME_PASSES_INDIRECT_PROBES_CAPTURE_PARAMS_H

#include "render/shaders/shared.h"

// Grid space has a probe at each whole coordinate, so its lengths are in cells whatever the scene's unit.

SHARED_BEGIN

struct ProbeGrid {
    vec3 origin;
    float cellsPerUnit;
    uvec3 size;
    uint count;  // x runs fastest
};

// Neighbouring probes mirror the same rays in different axes, so that a cell's corners look in eight times as many
// directions (interleaved sampling, Keller and Heidrich 2001).
const uint kProbeRays = 128;
const uint kRaySets = 8;

// A ray ends on a "source": the sky in its own direction, which is set * kProbeRays + ray, or a surfel after those.
const uint kSkySources = kRaySets * kProbeRays;

const uint kReflectionCubeSize = 64;

// What the geometry alone says of a probe.
struct ProbeSite {
    uvec4 planes;     // 4 x snorm8 each: a normal toward the probe, and its distance from the grid point in kPlaneReach
    uint neighbours;  // of the 3 x 3 x 3 around it, a bit for each that it sees
    float trust;      // near 0 inside things
    uint cube;        // the reflection cube that serves it; 0 is the sky
};

const float kPlaneReach = 2.0F;

// Where a reflection cube was captured, and the box that stands in for what it saw.
struct CubeSite {
    vec3 center;
    vec3 boxMin;
    vec3 boxMax;
    uint probe;  // the one at its centre; for the sky, an extra one after the grid's
};

// A patch of surface under some light.
struct LitSurfel {
    vec3 normal;
    uint probe;  // the nearest that sees it
    vec3 albedo;
    vec3 radiance;  // what it emits, and reflects of the sun and the lamps
};

SHARED_END

#endif
