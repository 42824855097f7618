// The compact YCoCg frame buffer of Mavridis and Papaioannou 2012.

#include "render/shaders/common.glsl"

vec3 ycocgFromRgb(vec3 rgb) {
    return rgb * mat3(0.25, 0.5, 0.25, 0.5, 0, -0.5, -0.25, 0.5, -0.25);
}

vec3 rgbFromYcocg(vec3 ycocg) {
    return mat3(1, 1, 1, 1, 0, -1, -1, 1, -1) * ycocg;
}

bool holdsOrange(ivec2 pixel) {
    return ((pixel.x ^ pixel.y) & 1) == 0;
}
