#version 460
#include "render/passes/lights/sun_shadows/params.h"
#include "render/shaders/view.glsl"

layout(push_constant, scalar) uniform Push {
    ShadowViewsParams params;
};
layout(scalar) readonly buffer Cells {
    ShadowCell cells[];
};
uniform sampler2D depth;

layout(location = 0) out uint cascadeNumber;
layout(location = 1) out float texelsPerPixel;
layout(location = 2) out uint cellState;

void main() {
    float z = texelFetch(depth, ivec2(gl_FragCoord.xy), 0).x;
    uint cascade = 0;
    while (cascade < params.cascades && z >= params.farDepths[cascade]) ++cascade;
    bool inCascade = cascade < params.cascades;
    cascadeNumber = inCascade ? cascade + 1 : 0;
    float texelSize = inCascade ? params.texelSizes[cascade] : 0;
    texelsPerPixel = texelSize > 0 ? pixelFootprint(z) / texelSize : 0;

    uvec2 cell = uvec2(gl_FragCoord.xy) * kShadowCellsAcross / uvec2(view.size);
    vec3 place = vec3(gl_FragCoord.xy, z);
    cellState = 0;
    for (uint i = 0; i < params.cascades; ++i) {
        ShadowCell box = cells[i * kShadowCells + cell.y * kShadowCellsAcross + cell.x];
        bvec3 inside = equal(clamp(place, box.begin, box.end), place);
        if (box.end.x > box.begin.x) cellState = max(cellState, all(inside) ? 3 : all(inside.xy) ? 2 : 1);
    }
}
