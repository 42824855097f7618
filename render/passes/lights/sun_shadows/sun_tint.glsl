#ifndef FARFRAME_PASSES_LIGHTS_SUN_SHADOWS_SUN_TINT_GLSL
#define FARFRAME_PASSES_LIGHTS_SUN_SHADOWS_SUN_TINT_GLSL

// Bound by Pass::use(sunTint).

layout(constant_id = 130) const bool kHasSunTint = false;

uniform sampler2D sunTintMap;
// Not a uniform buffer, because the forward shaders have as many of those as lavapipe survives.
readonly buffer SunTint {
    mat4 sunTintClipFromWorld;
};

// The share of the sun's light that the glass in its way lets through. The map's edge is white.
vec3 sunTintAt(vec3 world) {
    if (!kHasSunTint) return vec3(1);
    vec3 clip = (sunTintClipFromWorld * vec4(world, 1)).xyz;
    vec4 glass = textureLod(sunTintMap, clip.xy * 0.5 + 0.5, 0);
    return clip.z < glass.a ? glass.rgb : vec3(1);
}

#endif
