#ifndef FARFRAME_SHADERS_QUAD_GLSL
#define FARFRAME_SHADERS_QUAD_GLSL

// The corner of the unit square for each of six vertices in a row.
vec2 quadCorner(int vertex) {
    return vec2(0x16 >> vertex % 6 & 1, 0x34 >> vertex % 6 & 1);
}

#endif
