#include "render/shaders/view.glsl"

layout(location = 0) flat in uint occluderBit;

uint outlineWord() {
    return uint(gl_FragCoord.y) * uint(view.size.x) + uint(gl_FragCoord.x);
}
