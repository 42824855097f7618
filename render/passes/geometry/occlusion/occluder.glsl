// What the faces and the outlines of an occluder have to agree on.

#include "render/passes/geometry/occlusion/params.h"
#include "render/scene/gpu/types.h"
#include "render/shaders/view.glsl"

// clang-format off
layout(scalar) readonly buffer Occluders { Occluder occluders[]; };
layout(scalar) readonly buffer Instances { Instance instances[]; };
// clang-format on

layout(location = 0) flat out uint occluderBit;

struct PlacedOccluder {
    mat4x3 viewFromMesh;
    float winding;
    bool doubleSided;
};

PlacedOccluder beginOccluder() {
    occluderBit = 1u << (gl_InstanceIndex & 31);
    vec4 rows[3] = instances[occluders[gl_InstanceIndex].instance].worldFromMesh;
    mat4x3 viewFromMesh = mat4x3(view.viewFromWorld * transpose(mat4(rows[0], rows[1], rows[2], vec4(0, 0, 0, 1))));
    return PlacedOccluder(viewFromMesh, determinant(mat3(viewFromMesh)) < 0 ? -1 : 1,
                          occluders[gl_InstanceIndex].doubleSided != 0);
}

// 1 if the triangle is drawn from the front, -1 from the back, and 0 if not at all. That includes one that the
// near plane might cut within the picture, since the cut would be an outline that nobody marks.
float drawnSide(PlacedOccluder occluder, vec3 a, vec3 b, vec3 c) {
    vec3 normal = normalizeOr(cross(b - a, c - a), vec3(0)) * occluder.winding;
    float nearCorner = length(viewPosition(vec2(0), linearDepth(1))) + length(viewPosition(view.size, linearDepth(1)));
    float eyeHeight = -dot(normal, a);
    // No branch: where one hangs on a uniform alone, lavapipe may compile the shader anew in every frame.
    float side = mix(float(abs(eyeHeight) > nearCorner) * sign(eyeHeight),
                     float(max(a.z, max(b.z, c.z)) < 0) * sign(normal.z), view.orthographic > 0);
    return occluder.doubleSided ? side : max(side, 0);
}

const vec4 kNowhere = vec4(2, 2, 0, 1);
