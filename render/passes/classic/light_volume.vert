#version 460
#include "render/passes/classic/light_volume.h"
#include "render/passes/lights/lamps/light_grid.glsl"
#include "render/shaders/view.glsl"

layout(scalar) readonly buffer VolumeOrder {
    uint volumeOrder[];
};

// Handing the light on is far cheaper on a CPU device than looking it up at each pixel.
layout(location = 0) flat out uint lightIndex;
layout(location = 1) flat out vec4 positionAndRange;
layout(location = 2) flat out vec4 intensityAndCosOuter;
layout(location = 3) flat out vec4 directionAndConeScale;

// Around +Z, for a range of 1. Vertices stand out far enough that the flat faces between them clear the sphere.
vec3 volumeCorner(uint ring, uint side, float halfAngle) {
    if (ring > kVolumeDomeBands) return vec3(0);
    float band = halfAngle / kVolumeDomeBands, around = 2 * kPi / kVolumeSides * (side % kVolumeSides);
    float radius = (ring == kVolumeDomeBands && halfAngle == kPi ? 0 : sin(ring * band)) / cos(kPi / kVolumeSides);
    return vec3(radius * cos(around), radius * sin(around), cos(ring * band)) * (1.005 / cos(band / 2));
}

void main() {
    lightIndex = volumeOrder[gl_InstanceIndex];
    PunctualLight light = visibleLights[lightIndex];
    positionAndRange = vec4(light.position, light.range);
    intensityAndCosOuter = vec4(light.intensity, light.cosOuter);
    directionAndConeScale = vec4(light.direction, light.coneScale);

    uint column = gl_VertexIndex / 2;
    bool isSpot = light.cosOuter > -1;
    float halfAngle = isSpot ? min(acos(light.cosOuter) + 0.005, kPi / 2) : kPi;
    vec3 corner =
        volumeCorner(column / (kVolumeSides + 1) + gl_VertexIndex % 2, column % (kVolumeSides + 1), halfAngle);
    vec3 world = light.position + basisAround(isSpot ? light.direction : vec3(0, 0, 1)) * corner * light.range;
    gl_Position = view.clipFromWorld * vec4(world, 1);
}
