// A transparent surface, for either path's `blend`.

#include "render/passes/forward/blend/params.h"
#include "render/passes/forward/opaque/develop.glsl"
#include "render/passes/forward/opaque/forward_shading.glsl"
#include "render/passes/simulation/ripples/ripples.glsl"

layout(constant_id = 0) const bool kIsWater = false;

layout(push_constant, scalar) uniform Push {
    BlendedDraw draw;
};

void main() {
    MaterialPoint at = materialPoint();
    vec4 base = materialColor(at);
    vec3 radiance = base.rgb;
    float opacity = 1;
    if (!hasFeature(kFeatureUnlit)) {
        vec3 world = view.eye + vertexFromEye;
        mat3 axes = tangentFrame();
        Surface surface = materialSurface(at, base.rgb, axes);
        if (kIsWater) surface.normal = rippledNormal(draw.pond, world, surface.normal);
        float transmission = materialTransmission(at);
        absorbDiffuseTransmission(surface, at, draw.scale);
        surface.diffuseTransmissionColor *= 1 - transmission;
        Shading shading = beginShading(surface, towardEye(gl_FragCoord.xy));
        Lighting light = shadeForward(shading, at, axes[2]);
        radiance = base.rgb * light.diffuse * (1 - transmission) + light.specular + materialEmission(at);

        // One opacity lets through only the grey part of the tint. The rest colours the ambient light from behind.
        if (hasFeature(kFeatureTransmission)) {
            vec3 passed = base.rgb * exp(-material.absorption * material.thickness * draw.scale) * transmission *
                          (1 - surface.metallic) * (1 - maxOf(fittedSpecularAlbedo(shading)));
            opacity = max(1 - minOf(passed), 0.02);
            radiance = (radiance + (passed - minOf(passed)) * volumeLight(world, -axes[2], -axes[2]).ambient) / opacity;
            // A highlight cannot be brighter than white, so it has to cover more.
            float glare = saturate(maxOf(light.specular) * exposure.scale);
            radiance *= opacity / max(opacity, glare);
            opacity = max(opacity, glare);
        }
    }
    blend(develop(radiance), opacity * (draw.blends != 0 ? saturate(base.a) : 1));
    if (hasFeature(kFeatureAlphaTest) && (base.a < draw.lowestAlpha || base.a >= draw.opaqueAlpha)) discard;
}
