#ifndef FARFRAME_PASSES_LIGHTS_LAMPS_LIGHT_GRID_GLSL
#define FARFRAME_PASSES_LIGHTS_LAMPS_LIGHT_GRID_GLSL

// What the pass that fills the cells shares with those that read them.

#include "render/passes/lights/lamps/params.h"
#include "render/passes/lights/lamps/punctual_light.glsl"

layout(scalar) uniform LightCellGrid {
    LightGrid lightGrid;
};
layout(scalar) uniform VisibleLights {
    PunctualLight visibleLights[kMaxVisibleLights];
};

uvec3 lightCellAt(vec2 pixel, float depth) {
    float slice = log2(1 + max(depth - lightGrid.nearest, 0) * lightGrid.depthScale) * lightGrid.slicesPerOctave;
    return uvec3(clamp(vec3(pixel * lightGrid.tilesPerPixel, slice), vec3(0), vec3(lightGrid.cells - 1)));
}

float depthWhereSliceBegins(uint slice) {
    return slice >= lightGrid.cells.z
               ? lightGrid.farthest
               : lightGrid.nearest + (exp2(slice / lightGrid.slicesPerOctave) - 1) / lightGrid.depthScale;
}

uint firstWordOfCell(uvec3 cell) {
    return ((cell.z * lightGrid.cells.y + cell.y) * lightGrid.cells.x + cell.x) * lightGrid.wordsPerCell;
}

// Clears the lowest bit that is set, and gives its number.
uint takeLowestBit(inout uint bits) {
    uint lowest = findLSB(bits);
    bits &= bits - 1;
    return lowest;
}

#endif
