#version 460
#include "render/passes/geometry/instances/fragment.glsl"
// These build on the above.
#include "render/passes/simulation/ripples/ripples.glsl"
#include "render/passes/transparency/glass/refraction.glsl"
#include "render/passes/transparency/scene_lighting.glsl"

layout(push_constant, scalar) uniform Push {
    GlassDraw draw;
};

// The picture becomes color + tint * (the picture).
layout(location = 0, index = 0) out vec4 color;
layout(location = 0, index = 1) out vec4 tint;

void main() {
    MaterialPoint at = materialPoint();
    vec4 base = materialColor(at);
    vec3 world = view.eye + vertexFromEye, toEye = towardEye(gl_FragCoord.xy);
    float depth = linearDepth(gl_FragCoord.z);
    mat3 axes = tangentFrame();
    Surface surface = materialSurface(at, base.rgb, axes);
    if (kIsWater) surface.normal = rippledNormal(draw.pond, world, surface.normal);
    float transmission = materialTransmission(at);
    absorbDiffuseTransmission(surface, at, draw.scale);
    surface.diffuseTransmissionColor *= 1 - transmission;
    Shading shading = beginShading(surface, toEye);

    vec3 radiance = base.rgb, passed = vec3(0);
    if (!hasFeature(kFeatureUnlit)) {
        Lighting light = shadeWithAllLights(shading, gl_FragCoord.xy, depth, world, materialOcclusion(at));
        radiance = base.rgb * light.diffuse * (1 - transmission) + light.specular +
                   materialEmission(at) * (1 - shading.coatReflectance);
    }
    if (hasFeature(kFeatureTransmission)) {
        float thickness = materialThickness(at, draw.scale);
        Passage passage = passageAt(world, axes[2], shading, thickness, material.ior);
        // Transmission takes the place of diffuse reflection, so it gets the same share of the light.
        vec3 entering = shadeAmbient(shading, vec3(1), vec3(0), vec3(0)).diffuse;
        passed = base.rgb * entering * transmission * exp(-material.absorption * passage.way);
        if (kBends || kBlurs) {
            vec2 pixel = kBends ? refractedPixel(passage.exit, depth) : gl_FragCoord.xy;
            float blur = draw.blur * square(surface.roughness);
            vec3 behind = backgroundAt(pixel, blur);
            if (kDisperses) {
                vec3 iors = dispersedIors();
                behind.r = backgroundAt(
                               refractedPixel(passageAt(world, axes[2], shading, thickness, iors.r).exit, depth), blur)
                               .r;
                behind.b = backgroundAt(
                               refractedPixel(passageAt(world, axes[2], shading, thickness, iors.b).exit, depth), blur)
                               .b;
            }
            radiance += passed * behind;
            passed = vec3(0);
        }
    }

    float coverage = draw.blends != 0 ? saturate(base.a) : 1;
    tint = vec4(mix(vec3(1), passed, coverage), 1);
    // The sum has to fit a half float, even in front of the sun.
    color = vec4(min(radiance * coverage, max(kLargestHalf * (1 - tint.rgb), 500)), 0);

    if (hasFeature(kFeatureAlphaTest) && (base.a < draw.lowestAlpha || base.a >= draw.opaqueAlpha)) discard;
}
