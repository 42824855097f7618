#version 460
#include "render/passes/classic/paint.glsl"
#include "render/passes/classic/strand.glsl"
#include "render/shaders/color.glsl"

layout(constant_id = 1) const bool kIsHair = false;

const uint kWaxSurface = 4;  // SurfaceKind::wax

layout(location = 0) out vec4 outNormal;
layout(location = 1) out vec4 outAlbedo;
layout(location = 2) out vec4 outSpecular;
layout(location = 3) out vec4 outAmbient;

// Strands that are brighter than the texture's mean lean farther, which frays the highlight (Scheuermann 2004).
vec3 shiftAlongStrand(vec3 normal, MaterialPoint at) {
    MaterialPoint blurred = MaterialPoint(at.uvs, at.color, 15);
    float brightness = (luminance(materialColor(at).rgb) + 1e-4) / (luminance(materialColor(blurred).rgb) + 1e-4);
    return normalize(normal + strandDirection(normal) * (tuning.hairShift * min(brightness, 3)));
}

void main() {
    MaterialPoint at = materialPoint();
    vec4 color = materialColor(at);
    Surface surface = materialSurface(at, color.rgb, tangentFrame());
    if (kIsHair) surface.normal = shiftAlongStrand(surface.normal, at);
    float ao = tuning.aoLevel * (hasFeature(kFeatureVertexColor) ? at.color.a : 1);
    Paint paint = paintOf(surface, materialEmission(at), ao * materialOcclusion(at), linearDepth(gl_FragCoord.z));

    outNormal =
        vec4(packNormal(surface.normal), material.subsurface * float(kIsHair || material.surface == kWaxSurface));
    outAlbedo = vec4(paint.albedo, ao);
    outSpecular = vec4(paint.specular, paint.fresnel);
    outAmbient = packAmbient(paint.ambient);

    // The depth test alone would fill a hole that has another surface at the very same depth.
    if (hasFeature(kFeatureAlphaTest) && color.a < material.alphaCutoff) discard;
}
