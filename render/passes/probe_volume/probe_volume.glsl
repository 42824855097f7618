#ifndef FARFRAME_PASSES_PROBE_VOLUME_PROBE_VOLUME_GLSL
#define FARFRAME_PASSES_PROBE_VOLUME_PROBE_VOLUME_GLSL

// Bound by Pass::use(probeVolume).

#include "render/passes/environment/environment.glsl"
#include "render/passes/probe_volume/params.h"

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

// The lookup steps a voxel along `offSurface`, so that the filter takes nothing from behind the surface.
VolumeLight volumeLight(vec3 world, vec3 offSurface, vec3 normal) {
    if (!kHasProbeVolume) return VolumeLight(environmentAmbient(normal), 1);
    vec3 uvw = (world + offSurface * probeVolume.voxelSize) * probeVolume.uvwFromWorld + probeVolume.uvwAtOrigin;
    vec4 slope = textureLod(probeSlopes, uvw, 0);
    // Two bands of spherical harmonics alone would go negative opposite a strong light.
    float share = max(1 + 2 * dot(slope.xyz * 2 - 1, normal), 0.2);
    return VolumeLight(textureLod(probeMeans, uvw, 0).rgb * (share * environment.intensity), slope.w);
}

#endif
