#ifndef FARFRAME_PASSES_INDIRECT_PROBES_LIGHT_PROBES_GLSL
#define FARFRAME_PASSES_INDIRECT_PROBES_LIGHT_PROBES_GLSL

// Indirect light at any point. Bound by Pass::use(probes). "Ambient" is irradiance over pi.

#include "render/passes/indirect/environment/environment.glsl"
#include "render/passes/indirect/probes/light/packed_probe.glsl"
#include "render/shaders/color.glsl"

layout(constant_id = 120) const bool kHasProbes = false;
layout(constant_id = 121) const bool kHasLocalCubes = false;

uniform usampler2DArray packedProbes;
uniform samplerCubeArray reflectionCubes;
layout(scalar) readonly buffer CubeSites {
    CubeSite cubeSites[];
};

// In cells. A lookup steps off its surface and toward the eye, into space that is known to be free.
const float kNormalStep = 0.15;
const float kEyeStep = 0.2;
// A probe fades out over this distance before its planes.
const float kPlaneFade = 0.2;

vec3 toGridSpace(vec3 world) {
    return (world - probeGrid.origin) * probeGrid.cellsPerUnit;
}

// It never quite reaches 0, so that where all probes are hidden the least hidden one counts.
float probeVisibility(uvec4 planes, vec3 offset) {
    vec4 point = vec4(offset, kPlaneReach) * (1.0 / 127);
    float height = min(min(dot(signedBytes(planes.x), point), dot(signedBytes(planes.y), point)),
                       min(dot(signedBytes(planes.z), point), dot(signedBytes(planes.w), point)));
    return square(saturate(height * (1 / kPlaneFade))) + 1e-6 * exp2(clamp(24 * height, -40, 0));
}

// The probes around a point, before environment.intensity.
struct ProbeBlend {
    Harmonics light;
    uint cube;       // the one that most of them have
    float cubeLead;  // falls to 0 where another takes over
};

ProbeBlend blendProbes(vec3 world, vec3 step) {
    vec3 position = clamp(toGridSpace(world) + step, vec3(0), vec3(probeGrid.size) - 1.001);
    ProbeBlend blend = ProbeBlend(kNoHarmonics, 0, 0);
    float total = 0;
    for (uint corner = 0; corner < 8; ++corner) {
        uvec3 point = uvec3(position) + (uvec3(corner) >> uvec3(0, 1, 2) & 1);
        uint probe = probeAt(point);
        uvec4 second = texelFetch(packedProbes, probeTexel(probe, 1), 0);
        vec3 offset = position - vec3(point);
        vec3 nearness = 1 - abs(offset);
        float weight = nearness.x * nearness.y * nearness.z * uintBitsToFloat(second.x) *
                       probeVisibility(texelFetch(packedProbes, probeTexel(probe, 2), 0), offset);
        addHarmonics(blend.light, unpackHarmonics(texelFetch(packedProbes, probeTexel(probe, 0), 0), second, weight),
                     1);
        total += weight;

        // A weighted majority vote (Boyer and Moore 1981).
        uint cube = kHasLocalCubes ? second.x & 255 : 0;
        float lead = blend.cubeLead + (cube == blend.cube ? weight : -weight);
        blend.cube = lead < 0 ? cube : blend.cube;
        blend.cubeLead = abs(lead);
    }
    return ProbeBlend(scaledHarmonics(blend.light, 1 / total), blend.cube, blend.cubeLead / total);
}

// What lights one point of a surface, before environment.intensity. It reflects
// cubeWeight * (the cube) + ambientWeight * ambient.
struct Surroundings {
    vec3 ambient;
    uint cube;
    float cubeWeight;
    float ambientWeight;
    float open;  // ambient occlusion, where it was sampled along with the rest
};

// A cube is dimmed where it is darker than at its centre (Lazarov 2013), and ambient light makes up for what it lacks.
Surroundings surroundingsOf(ProbeBlend blend, vec3 normal) {
    uint center = kHasLocalCubes ? cubeSites[blend.cube].probe : probeGrid.count;
    Harmonics atCenter = unpackHarmonics(texelFetch(packedProbes, probeTexel(center, 0), 0),
                                         texelFetch(packedProbes, probeTexel(center, 1), 0), 1);
    vec3 ambient = ambientOf(blend.light, normal);
    float ratio = (luminance(ambient) + 1e-12) / (luminance(ambientOf(atCenter, normal)) + 1e-12);
    float cubeWeight = min(ratio, 1) * saturate(2 * blend.cubeLead);
    return Surroundings(ambient, blend.cube, cubeWeight, 1 - cubeWeight / ratio, 1);
}

ProbeBlend blendProbes(vec3 world, vec3 normal, vec3 toEye) {
    return blendProbes(world, normal * kNormalStep + toEye * kEyeStep);
}

Surroundings surroundingsAt(vec3 world, vec3 normal, vec3 toEye) {
    if (!kHasProbes) return Surroundings(textureLod(environmentIrradiance, normal, 0).rgb, 0, 1, 0, 1);
    return surroundingsOf(blendProbes(world, normal, toEye), normal);
}

// From the cube's centre to where a ray leaves its box (Lagarde and Zanuttini 2012).
vec3 correctParallax(CubeSite site, vec3 world, vec3 direction) {
    vec3 start = clamp(toGridSpace(world), site.boxMin, site.boxMax);
    vec3 wall = mix(site.boxMin, site.boxMax, greaterThan(direction, vec3(0)));
    return start + direction * minOf(abs(wall - start) / max(abs(direction), 1e-6)) - site.center;
}

vec3 reflectionOf(Surroundings around, vec3 world, vec3 normal, vec3 toEye, float roughness) {
    vec3 direction = dominantReflection(normal, toEye, roughness);
    if (kHasLocalCubes && around.cube != 0) {
        // A wide lobe sees the room, not one spot on its wall.
        vec3 corrected = normalizeOr(correctParallax(cubeSites[around.cube], world, direction), direction);
        direction = mix(corrected, direction, roughness);
    }
    float mip = roughness * (textureQueryLevels(reflectionCubes) - 1);
    vec3 cube = textureLod(reflectionCubes, vec4(direction, around.cube), mip).rgb;
    vec3 reflected = cube * around.cubeWeight + around.ambient * around.ambientWeight;
    // The widest lobes see what the probes see, and those have no seams where one cube gives way to another.
    if (kHasLocalCubes) reflected = mix(reflected, around.ambient, smoothstep(0.4, 0.8, roughness));
    return reflected * environment.intensity;
}

Lighting shadeSurroundings(Shading s, vec3 world, Surroundings around) {
    Surface surface = s.surface;
    vec3 coat = kHasClearcoat
                    ? reflectionOf(around, world, surface.clearcoatNormal, s.toEye, surface.clearcoatRoughness)
                    : vec3(0);
    Lighting light = shadeAmbient(s, around.ambient * environment.intensity,
                                  reflectionOf(around, world, s.mirrorNormal, s.toEye, surface.roughness), coat);
    if (!kHasDiffuseTransmission) return light;
    return withAmbientFromBehind(light, s,
                                 surroundingsAt(world, -surface.normal, vec3(0)).ambient * environment.intensity);
}

// On a surface.
vec3 probeAmbient(vec3 world, vec3 normal) {
    return surroundingsAt(world, normal, vec3(0)).ambient * environment.intensity;
}

// In the air: the mean radiance over all directions.
vec3 probeAmbient(vec3 world) {
    vec3 up = vec3(0, 1, 0) * environment.skyFromWorld;
    if (!kHasProbes) return (environmentAmbient(up) + environmentAmbient(-up)) / 2;
    return blendProbes(world, vec3(0)).light.mean * environment.intensity;
}

// Prefiltered radiance, for shadeAmbient.
vec3 probeReflection(vec3 world, vec3 normal, vec3 toEye, float roughness) {
    return reflectionOf(surroundingsAt(world, normal, toEye), world, normal, toEye, roughness);
}

// Cheaper than the above one by one.
Lighting shadeProbes(Shading s, vec3 world) {
    return shadeSurroundings(s, world, surroundingsAt(world, s.surface.normal, s.toEye));
}

#endif
