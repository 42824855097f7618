#version 460
#include "render/passes/forward/opaque/develop.glsl"
#include "render/passes/forward/opaque/forward_shading.glsl"

layout(location = 0) out vec4 color;

void main() {
    MaterialPoint at = materialPoint();
    vec4 base = materialColor(at);
    vec3 radiance = base.rgb;
    if (!hasFeature(kFeatureUnlit)) {
        mat3 axes = tangentFrame();
        Shading shading = beginShading(materialSurface(at, base.rgb, axes), towardEye(gl_FragCoord.xy));
        Lighting light = shadeForward(shading, at, axes[2]);
        radiance = base.rgb * light.diffuse + light.specular + materialEmission(at);
    }
    color = develop(radiance);
    if (hasFeature(kFeatureAlphaTest) && base.a < material.alphaCutoff) discard;
}
