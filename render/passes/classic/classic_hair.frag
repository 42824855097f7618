#version 460
#include "render/passes/classic/direct_light.glsl"
#include "render/passes/classic/strand.glsl"

// Kajiya and Kay 1989, with the two highlights of Marschner et al. 2003: a white one off the fibres' surface, and a
// wider, coloured one from within them, toward the tips.

const float kSurfaceHighlight = 0.9;
const float kInnerHighlight = 1.0;
const float kInnerHighlightShift = 0.3;

layout(location = 0) out vec4 hdr;

// Perpendicular to the G-buffer's normal, and so shifted as that is.
vec3 strand;

float strandHighlight(vec3 along, vec3 halfway, float power) {
    return pow(max(1 - square(dot(along, halfway)), 1e-9), power / 2);
}

vec3 response(Texel t, vec3 toLight) {
    vec3 halfway = halfwayTo(t, toLight);
    float power = 4 * powerOfRoughness(material.roughness);
    vec3 innerStrand = normalize(strand + t.normal * kInnerHighlightShift);
    vec3 highlights = kSurfaceHighlight * strandHighlight(strand, halfway, power) +
                      kInnerHighlight * strandHighlight(innerStrand, halfway, power / 4) * t.albedo;
    return (t.albedo + highlights * t.ao) * (wrapped(dot(t.normal, toLight), t.subsurface) / kPi);
}

void main() {
    Texel t = loadTexel();
    strand = strandDirection(t.normal);
    hdr = vec4(min(loadAmbient() + sumAllLights(t), kLargestHalf), 1);
}
