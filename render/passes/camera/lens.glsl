#ifndef FARFRAME_PASSES_CAMERA_LENS_GLSL
#define FARFRAME_PASSES_CAMERA_LENS_GLSL

// Radial distortion (Brown 1966, first term), zoomed so that nothing outside the rendered picture shows.

#include "render/passes/camera/lens_flaws.h"

float squaredLensRadius(LensFlaws lens, vec2 uv) {
    vec2 offset = (uv - 0.5) * lens.shape;
    return dot(offset, offset);
}

// Which point of the rendered picture shows at `uv`.
vec2 behindLens(LensFlaws lens, vec2 uv) {
    return 0.5 + (uv - 0.5) * ((1 + lens.distortion * squaredLensRadius(lens, uv)) / (1 + max(lens.distortion, 0)));
}

// Where a point of the rendered picture shows: the inverse, by Newton's method.
vec2 throughLens(LensFlaws lens, vec2 uv) {
    float zoom = 1 + max(lens.distortion, 0), bend = lens.distortion * min(squaredLensRadius(lens, uv), 1);
    float scale = 1;
    for (int i = 0; i < 3; ++i) {
        scale -= (scale + bend * scale * scale * scale - zoom) / max(1 + 3 * bend * scale * scale, 0.1);
    }
    return 0.5 + (uv - 0.5) * scale;
}

#endif
