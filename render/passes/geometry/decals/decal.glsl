#include "render/passes/geometry/decals/projection.glsl"
#include "render/passes/geometry/gbuffer/encoding.glsl"

uniform sampler2D receivers;

// The receiver's texel of the normal target.
vec4 receiverTexel() {
    return texelFetch(receivers, ivec2(gl_FragCoord.xy), 0);
}

DecalSample sampleDecal(vec4 under) {
    DecalSample s = projectDecal(unpackNormal(under.xy));
    if (unpackPixelKind(under.w) != kPixelStatic) s.coverage = 0;
    return s;
}
