#version 460
#include "render/passes/camera/bloom/taps.glsl"
#include "render/passes/camera/exposure/exposure.glsl"
#include "render/shaders/filters.glsl"

layout(constant_id = 0) const bool kFirst = false;

// Times white. A glint that comes and goes with the samples would else flash across the whole picture.
const float kBrightest = 48;

vec3 tamed(vec3 radiance) {
    radiance = finiteRadiance(radiance);
    return radiance / max(maxOf(radiance) * exposure.scale / kBrightest, 1);
}

void main() {
    vec3 sum = vec3(0);
    for (int i = 0; i < 4; ++i) sum += kFirst ? tamed(tap(i)) : tap(i);
    result = vec4(sum / 4, 1);
}
