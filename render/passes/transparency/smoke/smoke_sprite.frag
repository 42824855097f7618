#version 460
#include "render/passes/simulation/particles/sprite.glsl"
#include "render/passes/transparency/smoke/air_lights.glsl"

uniform sampler2D coarseDepth;

layout(location = 0) out vec4 smoke;

const float kSmokeAnisotropy = 0.3;
// Leaves room in a half float for many puffs.
const float kBrightestPuff = 8000;

// Optical depths add up in any order, so puffs need no sorting and never pop.
void main() {
    vec3 toEye = towardEye(pixelOfCoarse(gl_FragCoord.xy));
    vec3 light = spriteLight + scatteredSunlight(toEye, kSmokeAnisotropy, sunVisibility(spriteWorld, vec3(0)));
    uint spot = 0, spots = air.spotCount * uint(puffFalloff() > 0);
    if (kHasLocalLights && spots > 0) {
        do {
            light += scatteredLocalLight(air.spots[spot], spriteWorld, toEye, kSmokeAnisotropy);
        } while (++spot < spots);
    }
    float surfaceDepth = texelFetch(coarseDepth, ivec2(gl_FragCoord.xy), 0).x;
    if (surfaceDepth == kSkyDepth) surfaceDepth = 1e30;
    float opticalDepth =
        spriteColor.a * puffFalloff() * spriteShareBefore(surfaceDepth) * exp(-air.fogDensity * max(spriteShape.x, 0));
    smoke = vec4(min(spriteColor.rgb * light * opticalDepth, kBrightestPuff), opticalDepth);
}
