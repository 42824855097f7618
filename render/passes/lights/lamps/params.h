#ifndef FARFRAME_PASSES_LIGHTS_LAMPS_PARAMS_H
#define FARFRAME_PASSES_LIGHTS_LAMPS_PARAMS_H

#include "render/scene/punctual_light.h"

SHARED_BEGIN

// A cell has a bit for each visible light, so it cannot overflow, and one word says which of its words are not zero.
const uint kLightsPerWord = 32;
const uint kMaxVisibleLights = kLightsPerWord * 32;
// Lights with shadows come first, and fit in a cell's first word.
const uint kMaxShadowedLights = kLightsPerWord;

// The view, cut into square tiles and into slices that thicken with depth.
struct LightGrid {
    uvec3 cells;
    float tilesPerPixel;
    // The slice at a depth is log2(1 + (depth - nearest) * depthScale) * slicesPerOctave.
    float nearest;
    float depthScale;
    float slicesPerOctave;
    float farthest;  // the last slice goes on to here
    uint lightCount;
    uint wordsPerCell;
    uint shadowedBits;
};

// Where a light's shadow is in the array: one layer along its direction, or six along +X, -X, +Y, -Y, +Z and -Z.
struct LightShadow {
    uint firstLayer;
    uint faces;
    float focalLength;  // 1 / tan of half a face's field of view
    float nearPlane;
};

struct LightCastersParams {
    PunctualLight light;
    float largestBulb;  // an instance of a smaller radius casts no shadow from a light within its box
    uint instanceCount;
};

SHARED_END

#endif
