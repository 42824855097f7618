#version 460
#include "render/passes/classic/gbuffer.glsl"
#include "render/passes/lights/lamps/local_lights.glsl"

layout(location = 0) flat in uint lightIndex;
layout(location = 1) flat in vec4 positionAndRange;
layout(location = 2) flat in vec4 intensityAndCosOuter;
layout(location = 3) flat in vec4 directionAndConeScale;

layout(location = 0) out vec4 hdr;

void main() {
    Texel t = loadTexel();
    if (isinf(t.z)) discard;
    IncidentLight light =
        incidentLight(PunctualLight(positionAndRange.xyz, positionAndRange.w, intensityAndCosOuter.xyz,
                                    intensityAndCosOuter.w, directionAndConeScale.xyz, directionAndConeScale.w),
                      t.world);
    if (kLocalShadowTaps > 0) light.irradiance *= localShadow(lightIndex, t.world, t.normal);
    hdr = addedLight(light.irradiance * mainResponse(t, light.toLight));
}
