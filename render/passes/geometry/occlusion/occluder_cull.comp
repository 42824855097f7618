#version 460
#include "render/passes/geometry/occlusion/params.h"
#include "render/scene/gpu/types.h"
#include "render/shaders/bounds.glsl"
#include "render/shaders/view.glsl"

layout(local_size_x = 64) in;

// clang-format off
layout(push_constant, scalar) uniform Push { FrustumParams params; };
layout(scalar) readonly buffer Occluders { Occluder occluders[]; };
layout(scalar) readonly buffer Instances { Instance instances[]; };
layout(scalar) writeonly buffer FaceDraws { PlainDraw faceDraws[]; };
layout(scalar) writeonly buffer EdgeDraws { PlainDraw edgeDraws[]; };
layout(scalar) writeonly buffer ForPrepass { uint forPrepass[]; };
// clang-format on

// Areas count all faces as if they were turned to the camera, so these are several times what is really covered.
const float kLeastScreenShare = 0.05;
const float kLeastPixelsPerTriangle = 100;

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= params.count) return;
    Occluder occluder = occluders[index];
    vec3 low = instances[occluder.instance].boundsMin, high = instances[occluder.instance].boundsMax;

    float away = max(distance(view.eye, clamp(view.eye, low, high)), 0.1 * distance(low, high));
    float pixels = occluder.area / square(pixelFootprint(away));
    float share = pixels / (view.size.x * view.size.y);
    bool used = (instances[occluder.instance].flags & kInstanceInvisible) == 0 &&
                touchesFrustum(params.planes, low, high) && share >= kLeastScreenShare &&
                pixels >= kLeastPixelsPerTriangle * (occluder.corners / 3);

    faceDraws[index] = PlainDraw(used ? occluder.corners : 0, used ? 1 : 0, occluder.firstCorner, index);
    edgeDraws[index] = PlainDraw(used ? 6 * occluder.edges : 0, used ? 1 : 0, 6 * occluder.firstEdge, index);
    if (used && pixels >= kLeastPixelsPerTriangle * occluder.meshTriangles) forPrepass[occluder.instance] = 1;
}
