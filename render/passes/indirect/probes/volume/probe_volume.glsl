#ifndef FARFRAME_PASSES_INDIRECT_PROBES_VOLUME_PROBE_VOLUME_GLSL
#define FARFRAME_PASSES_INDIRECT_PROBES_VOLUME_PROBE_VOLUME_GLSL

// Bound by Pass::use(probeVolume).

#include "render/passes/indirect/environment/environment.glsl"
#include "render/passes/indirect/probes/volume/params.h"

layout(constant_id = 151) const bool kHasProbeVolume = false;

uniform sampler3D probeMeans;
uniform sampler3D probeSlopes;
layout(scalar) uniform ProbeVolume {
    ProbeVolumeConstants probeVolume;
};

struct VolumeLight {
    vec3 ambient;    // irradiance over pi
    float openness;  // how much of a reflection is the sky's
};

// The sum over the four pixels that are shaded together.
vec4 sumOverQuad(vec4 value, vec2 corner) {
    value = 2 * value + (1 - 2 * corner.x) * dFdxFine(value);
    return 2 * value + (1 - 2 * corner.y) * dFdyFine(value);
}

// The lookup steps a voxel along `offSurface`, so that the filter takes nothing from behind the surface.
//
// This light changes slowly, so a quad of pixels shares one trilinear lookup, of which each fetches a quarter.
VolumeLight volumeLight(vec3 world, vec3 offSurface, vec3 normal) {
    if (!kHasProbeVolume) return VolumeLight(environmentAmbient(normal), 1);
    vec2 corner = vec2(ivec2(gl_FragCoord.xy) & 1);
    vec3 uvw = (world + offSurface * probeVolume.voxelSize) * probeVolume.uvwFromWorld + probeVolume.uvwAtOrigin;
    vec3 size = textureSize(probeMeans, 0);
    vec3 place = clamp(sumOverQuad(vec4(uvw, 0), corner).xyz * (size / 4) - 0.5, vec3(0), size - 1.001);
    vec3 toward = fract(place);
    ivec3 low = ivec3(place) + ivec3(corner, 0), high = low + ivec3(0, 0, 1);
    vec2 weights = mix(1 - toward.xy, toward.xy, corner);
    vec2 shares = weights.x * weights.y * vec2(1 - toward.z, toward.z);
    vec4 mean = sumOverQuad(mat2x4(texelFetch(probeMeans, low, 0), texelFetch(probeMeans, high, 0)) * shares, corner);
    vec4 slope =
        sumOverQuad(mat2x4(texelFetch(probeSlopes, low, 0), texelFetch(probeSlopes, high, 0)) * shares, corner);

    // Two bands of spherical harmonics alone would go negative opposite a strong light.
    float share = max(1 + 2 * dot(slope.xyz * 2 - 1, normal), 0.2);
    return VolumeLight(mean.rgb * (share * environment.intensity), slope.w);
}

#endif
