#ifndef FARFRAME_PASSES_GEOMETRY_GBUFFER_ENCODING_GLSL
#define FARFRAME_PASSES_GEOMETRY_GBUFFER_ENCODING_GLSL

#include "render/shaders/packing.glsl"

// The two flag bits beside the normal.
const uint kPixelEmpty = 0, kPixelStatic = 1, kPixelMoving = 2, kPixelUnlit = 3;

const float kNormalRange = 1022.0 / 1023.0;

vec2 packNormal(vec3 normal) {
    return encodeOctahedral(normal) * kNormalRange;
}

vec3 unpackNormal(vec2 packed) {
    return decodeOctahedral(packed / kNormalRange);
}

uint unpackPixelKind(float packed) {
    return uint(packed * 3 + 0.5);
}

#endif
