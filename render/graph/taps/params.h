#ifndef FARFRAME_GRAPH_TAPS_PARAMS_H
#define FARFRAME_GRAPH_TAPS_PARAMS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// How a tap's shader reaches the texels.
const uint kTapFloats = 0;
const uint kTapIntegers = 1;
const uint kTapVolume = 2;
const uint kTapSamples = 3;
const uint kTapDepthStencil = 4;
const uint kTapTable = 5;
const uint kTapIntegerVolume = 6;

// Where a field lies in its resource, and how to decode it.
struct TapField {
    uvec2 size;  // of a table: its words and rows
    uint firstLayer;
    uint layers;
    uint firstChannel;
    uint components;
    float scale;
    float bias;
};

// Starting a thread costs a CPU device more than decoding a texel.
const uint kTapRowsPerThread = 16;

struct TapValuesParams {
    TapField field;
    uvec2 origin;
    uvec2 size;
    uint firstRow;  // rows run on through the layers
    uint rows;
    uint firstOutput;
    uint outputs;  // words per texel
};

struct TapRangeParams {
    TapField field;
    int component;  // -1: all
};

struct TapRange {
    float low;
    float high;
    float typical;  // the geometric mean of what is above 0
};

struct TapPictureParams {
    TapField field;
    uvec2 size;
    uvec2 paddedSize;
    uvec2 tileSize;  // layers lie side by side as tiles; a table's rows fill one tile
    uvec2 tiles;
    vec2 sheetFromPicture;  // a scale, after this offset:
    vec2 margin;
    int component;
};

SHARED_END

#endif
