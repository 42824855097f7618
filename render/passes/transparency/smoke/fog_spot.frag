#version 460
#include "render/passes/transparency/smoke/air_lights.glsl"

layout(constant_id = 0) const uint kSteps = 4;

layout(push_constant) uniform Push {
    uint lightIndex;
};

uniform sampler2D coarseDepth;

layout(location = 0) out vec4 fog;

// Where a line is within a cone whose tip is at the origin. It may give a stretch of the cone's dark mirror image.
vec2 stretchInCone(vec3 start, vec3 direction, vec3 axis, float cosine) {
    float rate = dot(direction, axis), height = dot(start, axis), squared = cosine * cosine;
    float a = rate * rate - squared, b = rate * height - squared * dot(start, direction);
    float c = height * height - squared * dot(start, start);
    a = abs(a) < 1e-5 ? 1e-5 : a;
    float middle = -b / a, reach = sqrt(max(b * b - a * c, 0)) / abs(a);
    if (a < 0) return vec2(middle - reach, middle + reach);
    return rate > 0 ? vec2(middle + reach, 1) : vec2(-1, middle - reach);
}

// Here length is in the light's range, and is counted along the ray from where it passes the light most closely.
void main() {
    PunctualLight light = visibleLights[lightIndex];
    vec2 pixel = pixelOfCoarse(gl_FragCoord.xy);
    vec3 toEye = towardEye(pixel), eye = (worldPosition(pixel, 0) - light.position) / light.range;
    float eyeDistance = dot(eye, toEye);
    vec3 closest = eye - toEye * eyeDistance;
    float depth = texelFetch(coarseDepth, ivec2(gl_FragCoord.xy), 0).x;

    float halfChord = sqrt(saturate(1 - dot(closest, closest)));
    vec2 stretch = clamp(stretchInCone(closest, -toEye, light.direction, light.cosOuter), -halfChord, halfChord);
    stretch = clamp(stretch, -eyeDistance, rayLength(pixel, depth) / light.range - eyeDistance);

    // Equal angles, as seen from the light, cancel its inverse square (Kulla and Fajardo 2012).
    float gap = max(length(closest), 1e-3);
    vec2 angles = atan(stretch / gap);
    float step = max(angles.y - angles.x, 0) / kSteps, offset = marchOffset(gl_FragCoord.xy);
    float density = air.fogDensity * light.range;
    vec3 sum = vec3(0);
    for (uint i = 0; i < kSteps; ++i) {
        float along = gap * clamp(tan(angles.x + (i + offset) * step), -1e3, 1e3);
        vec3 world = light.position + (closest - toEye * along) * light.range;
        float weight = (gap + along * along / gap) * exp(-density * max(eyeDistance + along, 0));
        sum += scatteredLocalLight(lightIndex, world, toEye, air.anisotropy) * weight;
    }
    fog = vec4(min(sum * air.fogAlbedo * (air.shafts * density * step), kLargestHalf), 0);
}
