#ifndef FARFRAME_PASSES_CAMERA_MATTE_MATTE_GLSL
#define FARFRAME_PASSES_CAMERA_MATTE_MATTE_GLSL

#include "render/shaders/color.glsl"

// With the ground's shadow behind it. Pictures are laid over one another in sRGB, where black has to cover less for
// the same loss of light.
float opacityOverGround(float opacity, float groundLight) {
    return 1 - (1 - opacity) * srgbFromLinear(vec3(groundLight)).x;
}

#endif
