#ifndef FARFRAME_SHADERS_VIEW_CONSTANTS_H
#define FARFRAME_SHADERS_VIEW_CONSTANTS_H

#include "render/shaders/shared.h"

SHARED_BEGIN

// All of it includes this frame's jitter, unless its name says "steady".
struct ViewConstants {
    mat4 viewFromWorld;
    mat4 worldFromView;
    mat4 clipFromView;
    mat4 clipFromWorld;
    mat4 steadyClipFromWorld;
    mat4 previousSteadyClipFromWorld;
    vec4 rayFromPixel;     // pixel * xy + zw is view-space XY at depth 1, or at any depth if orthographic
    vec4 depthFromDevice;  // linear depth is (d * x + y) / (d * z + w)
    vec3 eye;
    float orthographic;  // 0 or 1
    vec2 size;
    vec2 inverseSize;
    vec2 jitter;  // how far the picture is moved, in pixels
    float textureLodBias;
    uint frameIndex;      // for noise
    float emissionScale;  // from a material's emission to the frame's unit of light
    vec4 cutPlane;        // the scene is drawn only on its positive side
};

SHARED_END

#endif
