#version 460
#include "render/passes/classic/direct_light.glsl"
#include "render/passes/geometry/instances/fragment.glsl"

// Wrap lighting (Green 2004). Leather is the same with no subsurface share, and so no wrap.

// Red light goes farthest under skin.
const vec3 kSkinWrap = vec3(0.8, 0.35, 0.25);
const float kSkinReflectance = 0.035;
const float kSkinRim = 0.25;

layout(location = 0) out vec4 hdr;

vec3 response(Texel t, vec3 toLight) {
    float cosine = dot(t.normal, toLight);
    float power = powerOfRoughness(material.roughness);
    float highlight = kSkinReflectance * mix(blinnPhong(t, toLight, power), blinnPhong(t, toLight, 4 * power), 0.3);
    float rim = kSkinRim * square(square(t.fresnel)) * saturate(-dot(toLight, t.toEye));
    return (t.albedo * wrapped(cosine, kSkinWrap * material.subsurface) + (highlight + rim) * t.ao * saturate(cosine)) /
           kPi;
}

void main() {
    hdr = vec4(min(loadAmbient() + sumAllLights(loadTexel()), kLargestHalf), 1);
}
