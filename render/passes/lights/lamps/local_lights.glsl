#ifndef FARFRAME_PASSES_LIGHTS_LAMPS_LOCAL_LIGHTS_GLSL
#define FARFRAME_PASSES_LIGHTS_LAMPS_LOCAL_LIGHTS_GLSL

// Bound by Pass::use(lights). `pixel` is in the view that the lights were listed for, and `depth` is linear.

#include "render/passes/lights/lamps/light_grid.glsl"
#include "render/shaders/shading.glsl"

layout(constant_id = 110) const bool kHasLocalLights = false;
layout(constant_id = 111) const uint kLocalShadowTaps = 0;  // 1 or 4; 0 where no light can have a shadow

uniform usampler3D lightCells;
layout(scalar) readonly buffer LightMasks {
    uint lightMasks[];
};

uniform sampler2DArrayShadow localShadowMaps;
layout(scalar) uniform LightShadows {
    LightShadow lightShadows[kMaxShadowedLights];
};

// 1 where one of the lights with a shadow reaches. `normal` lifts the point off its own surface, and is zero in the
// air.
float localShadow(uint index, vec3 world, vec3 normal) {
    LightShadow shadow = lightShadows[index];
    vec3 ray = world - visibleLights[index].position;
    float texel = 1.0 / textureSize(localShadowMaps, 0).x;
    float texelAngle = 2 * texel / shadow.focalLength;
    ray += normal * (length(ray) * texelAngle * (kLocalShadowTaps > 1 ? 1.5 : 1));

    vec3 size = abs(ray);
    vec3 major = size.x >= maxOf(size.yz) ? vec3(1, 0, 0) : size.y >= size.z ? vec3(0, 1, 0) : vec3(0, 0, 1);
    bool negative = dot(major, ray) < 0, isCube = shadow.faces > 1;
    float layer = shadow.firstLayer + (isCube ? dot(major, vec3(0, 2, 4)) + float(negative) : 0);
    vec3 local = ray * basisAround(isCube ? (negative ? major : -major) : -visibleLights[index].direction);

    float closeness = 1 / max(-local.z, shadow.nearPlane);
    vec2 uv = local.xy * vec2(0.5, -0.5) * (shadow.focalLength * closeness) + 0.5;
    float reference = shadow.nearPlane * closeness * (1 + texelAngle);
    float lit = 0;
    for (uint tap = 0; tap < kLocalShadowTaps; ++tap) {
        vec2 offset = kLocalShadowTaps > 1 ? (vec2(tap & 1, tap >> 1) - 0.5) * texel : vec2(0);
        lit += textureGrad(localShadowMaps, vec4(uv + offset, layer, reference), vec2(0), vec2(0));
    }
    return lit / max(kLocalShadowTaps, 1);
}

// The lights of one cell that have not been taken yet.
struct LightWalk {
    uint shadowed;
    uint bits;  // the rest of the present word
    uint word;
    uint laterWords;
    uint firstWord;
};

LightWalk lightsAt(vec2 pixel, float depth) {
    if (!kHasLocalLights) return LightWalk(0, 0, 0, 0, 0);
    uvec3 cell = lightCellAt(pixel, depth);
    uvec4 entry = texelFetch(lightCells, ivec3(cell), 0);
    uint shadowed = kLocalShadowTaps > 0 ? entry.y & lightGrid.shadowedBits : 0;
    return LightWalk(shadowed, entry.y & ~shadowed, 0, entry.z & ~1u, firstWordOfCell(cell));
}

bool hasUnshadowedLights(LightWalk walk) {
    return kHasLocalLights && (walk.bits | walk.laterWords) != 0;
}

bool hasShadowedLights(LightWalk walk) {
    return kLocalShadowTaps > 0 && walk.shadowed != 0;
}

IncidentLight takeUnshadowedLight(inout LightWalk walk, vec3 world) {
    if (walk.bits == 0) {
        walk.word = takeLowestBit(walk.laterWords);
        walk.bits = lightMasks[walk.firstWord + walk.word];
    }
    return incidentLight(visibleLights[walk.word * kLightsPerWord + takeLowestBit(walk.bits)], world);
}

// Its irradiance includes the shadow.
IncidentLight takeShadowedLight(inout LightWalk walk, vec3 world, vec3 normal) {
    uint index = takeLowestBit(walk.shadowed);
    IncidentLight light = incidentLight(visibleLights[index], world);
    light.irradiance *= localShadow(index, world, towardLitSide(normal, light.toLight));
    return light;
}

// There are two loops, tested at their ends, because a CPU device runs all of a loop's body on each turn, even on the
// one that leaves it.
void addLocalLights(inout Lighting sum, Shading s, vec2 pixel, float depth, vec3 world) {
    LightWalk walk = lightsAt(pixel, depth);
    if (hasShadowedLights(walk)) {
        do {
            IncidentLight light = takeShadowedLight(walk, world, s.surface.normal);
            addLight(sum, s, light.toLight, light.irradiance);
        } while (hasShadowedLights(walk));
    }
    if (hasUnshadowedLights(walk)) {
        do {
            IncidentLight light = takeUnshadowedLight(walk, world);
            addLight(sum, s, light.toLight, light.irradiance);
        } while (hasUnshadowedLights(walk));
    }
}

#endif
