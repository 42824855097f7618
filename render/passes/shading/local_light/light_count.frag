#version 460
#include "render/passes/lights/lamps/light_grid.glsl"

uniform usampler3D lightCells;
uniform sampler2D depth;

layout(location = 0) out uint count;

void main() {
    float z = texelFetch(depth, ivec2(gl_FragCoord.xy), 0).x;
    count = isinf(z) ? 0 : texelFetch(lightCells, ivec3(lightCellAt(gl_FragCoord.xy, z)), 0).x;
}
