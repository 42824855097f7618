#version 460
#include "render/passes/classic/paint.glsl"
#include "render/passes/geometry/decals/projection.glsl"
#include "render/shaders/depth_normal.glsl"

layout(location = 0) out vec4 outNormal;
layout(location = 1) out vec4 outAlbedo;
layout(location = 2) out vec4 outSpecular;
layout(location = 3) out vec4 hdr;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float z = min(texelFetch(depth, pixel, 0).x, 1e15);
    DecalSample s = projectDecal(mat3(view.worldFromView) * normalFromDepth(depth, pixel, z));
    if (s.coverage < 1.0 / 255) discard;
    Paint paint = paintOf(s.surface, s.emission, tuning.aoLevel, z);
    outNormal = vec4(packNormal(s.surface.normal), s.coverage);
    outAlbedo = vec4(paint.albedo, s.coverage);
    outSpecular = vec4(paint.specular, s.coverage);
    hdr = vec4(paint.ambient, s.coverage);
}
