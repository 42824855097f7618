// Depth rides beside the occlusion as a logarithm, which fits a half float at any scale.

#include "render/shaders/common.glsl"

layout(constant_id = 3) const int kSpacing = 2;  // pixels from one coarse texel to the next

float logDepth(float depth, float sceneRadius) {
    return clamp(log2(depth / sceneRadius), -30, 30);
}

// Falls to almost nothing where two depths are a tenth apart.
float similarity(float a, float b) {
    return max(1 - abs(a - b) * 7, 1e-3);
}
