#ifndef FARFRAME_PASSES_GLOBAL_LIGHT_PROBES_GLSL
#define FARFRAME_PASSES_GLOBAL_LIGHT_PROBES_GLSL

// Indirect light at any point. Bound by Pass::use(probes). "Ambient" is irradiance over pi.

#include "render/passes/environment/environment.glsl"

// On a surface.
vec3 probeAmbient(vec3 world, vec3 normal) {
    return environmentAmbient(normal);
}

// In the air: the mean radiance over all directions.
vec3 probeAmbient(vec3 world) {
    return (environmentAmbient(vec3(0, 1, 0)) + environmentAmbient(vec3(0, -1, 0))) / 2;
}

// Prefiltered radiance, for shadeAmbient.
vec3 probeReflection(vec3 world, vec3 normal, vec3 toEye, float roughness) {
    return environmentReflection(normal, toEye, roughness);
}

// Cheaper than the above one by one.
Lighting shadeProbes(Shading s, vec3 world) {
    return shadeEnvironment(s);
}

#endif
