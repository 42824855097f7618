#ifndef FARFRAME_SHADERS_CUBE_GLSL
#define FARFRAME_SHADERS_CUBE_GLSL

// From a cube's centre to the middle of a texel (x, y, face), on the faces at distance 1.
vec3 cubeTexelVector(ivec3 texel, int size) {
    vec2 p = (texel.xy + 0.5) / size * 2 - 1;
    float side = (texel.z & 1) == 0 ? 1 : -1;
    return texel.z < 2   ? vec3(side, -p.y, -p.x * side)
           : texel.z < 4 ? vec3(p.x, side, p.y * side)
                         : vec3(p.x * side, -p.y, side);
}

#endif
