#version 460
#include "render/passes/geometry/occlusion/occluder.glsl"

layout(scalar) readonly buffer Corners {
    vec3 corners[];
};

void main() {
    PlacedOccluder occluder = beginOccluder();
    int own = gl_VertexIndex % 3;
    vec3 a = occluder.viewFromMesh * vec4(corners[gl_VertexIndex - own], 1);
    vec3 b = occluder.viewFromMesh * vec4(corners[gl_VertexIndex - own + 1], 1);
    vec3 c = occluder.viewFromMesh * vec4(corners[gl_VertexIndex - own + 2], 1);
    gl_Position = drawnSide(occluder, a, b, c) != 0 ? view.clipFromView * vec4(own == 0   ? a
                                                                               : own == 1 ? b
                                                                                          : c,
                                                                               1)
                                                    : kNowhere;
}
