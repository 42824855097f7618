#version 460
#include "render/passes/geometry/gbuffer/encoding.glsl"
#include "render/passes/geometry/instances/fragment.glsl"
#include "render/shaders/brdf.glsl"

// Those that a draw gives no target are cut, with the work for them.
layout(location = 0) out vec4 outAlbedo;
layout(location = 1) out vec4 outNormal;
layout(location = 2) out vec3 outEmissive;
layout(location = 3) out vec4 outMisc;
layout(location = 4) out uint outInstance;
layout(location = 5) out vec4 outSpecular;
layout(location = 6) out vec4 outClearcoat;
layout(location = 7) out vec4 outSheen;

void main() {
    MaterialPoint at = materialPoint();
    vec4 color = materialColor(at);
    Surface surface = materialSurface(at, color.rgb, tangentFrame());
    vec3 emission = materialEmission(at);
    if (kHasClearcoat) {
        emission *= 1 - surface.clearcoat *
                            mix(0.04, 1, fresnelWeight(dot(surface.clearcoatNormal, towardEye(gl_FragCoord.xy))));
    }
    uint kind = surface.unlit ? kPixelUnlit : (instanceAndFlags.y & kInstanceMoves) != 0 ? kPixelMoving : kPixelStatic;

    outEmissive = min(emission, kLargestHalf);
    outAlbedo = vec4(surface.baseColor, surface.metallic);
    outNormal = vec4(packNormal(surface.normal), surface.roughness, kind / 3.0);
    outMisc = vec4(materialOcclusion(at), pixelMotion(), material.subsurface);
    outInstance = instanceAndFlags.x + 1;
    outSpecular = vec4(surface.dielectricF0, surface.specularWeight);
    outClearcoat = vec4(surface.clearcoat, surface.clearcoatRoughness, packNormal(surface.clearcoatNormal));
    outSheen = vec4(surface.sheenColor, surface.sheenRoughness);

    // Last, so that all texture lookups have their neighbours.
    if (hasFeature(kFeatureAlphaTest) && color.a < material.alphaCutoff) discard;
}
