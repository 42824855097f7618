#ifndef FARFRAME_PASSES_CAMERA_TAA_PARAMS_H
#define FARFRAME_PASSES_CAMERA_TAA_PARAMS_H

#include "render/passes/camera/lens_flaws.h"

SHARED_BEGIN

// What is gathered.
const uint kTaaOfRadiance = 0;
const uint kTaaOfPicture = 1;
const uint kTaaOfLayer = 2;  // displayed colour and opacity, in floats

// How the history is read.
const uint kTaaTrusted = 0;  // it shows the very same picture, and is taken as it is
const uint kTaaBilinear = 1;
const uint kTaaCubic = 2;

struct TaaGuideParams {
    LensFlaws lens;
    vec2 outputSize;
    float leastShare;  // of the new frame, in a pixel that does not move
    float movingShare;
    float sceneRadius;
    uint moves;  // 0 if nothing has
    uint hasHistory;
};

struct TaaResolveParams {
    LensFlaws lens;
    vec2 inverseOutputSize;
    vec2 viewSize;
    vec2 inverseViewSize;
    vec2 jitter;
    float falloff;    // of a sample's weight, with the square of its distance in the view's pixels
    float sharpness;  // 0 interpolates between samples, and 1 takes the nearest
};

SHARED_END

#endif
