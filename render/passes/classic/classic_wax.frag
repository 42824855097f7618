#version 460
#include "render/passes/classic/direct_light.glsl"

// Translucency after Barré-Brisebois and Bouchard 2011: some light leaves wax in all directions, and more goes
// straight on.

const float kScatteredShare = 0.6;
const float kForwardShare = 0.8;

layout(location = 0) out vec4 hdr;

vec3 response(Texel t, vec3 toLight) {
    return vec3(kScatteredShare + kForwardShare * square(square(saturate(-dot(toLight, t.toEye))))) / kPi;
}

void main() {
    Texel t = loadTexel();
    if (t.subsurface == 0) discard;
    // The long way through deepens the colour.
    hdr = addedLight(t.albedo * t.albedo * sumAllLights(t) * (t.subsurface * tuning.waxGlow));
}
