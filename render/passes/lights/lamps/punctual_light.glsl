#ifndef FARFRAME_PASSES_LIGHTS_LAMPS_PUNCTUAL_LIGHT_GLSL
#define FARFRAME_PASSES_LIGHTS_LAMPS_PUNCTUAL_LIGHT_GLSL

#include "render/scene/punctual_light.h"
#include "render/shaders/common.glsl"

// Keeps sums finite right next to a light.
const float kLargestIrradiance = 1e12;

struct IncidentLight {
    vec3 toLight;
    vec3 irradiance;  // on a surface that faces it
};

// The inverse square law, with the range window and the cone falloff of KHR_lights_punctual.
IncidentLight incidentLight(PunctualLight light, vec3 world) {
    vec3 offset = light.position - world;
    float squared = max(dot(offset, offset), 1e-30);
    float closeness = inversesqrt(squared);
    vec3 toLight = offset * closeness;
    float window = saturate(1 - square(squared / square(light.range)));
    float cone = square(saturate((dot(light.direction, -toLight) - light.cosOuter) * light.coneScale));
    return IncidentLight(toLight, min(light.intensity * (window * cone * square(closeness)), kLargestIrradiance));
}

// Whether some of the light's sphere or cone lies on the side of the plane that its unit normal points to.
bool reachesPast(PunctualLight light, vec4 plane) {
    float cosine = dot(plane.xyz, light.direction);
    float ofNearestRay = cosine * light.cosOuter + sqrt(saturate((1 - square(cosine)) * (1 - square(light.cosOuter))));
    float reach = cosine >= light.cosOuter ? 1 : max(ofNearestRay, 0);
    return dot(plane, vec4(light.position, 1)) + light.range * reach >= 0;
}

// Whether some of the box is within the light's range.
bool reachesBox(PunctualLight light, vec3 low, vec3 high) {
    return distance(light.position, clamp(light.position, low, high)) <= light.range;
}

#endif
