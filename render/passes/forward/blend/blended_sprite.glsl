// A particle, for either path's `blend`.

#include "render/passes/forward/opaque/develop.glsl"
#include "render/passes/indirect/probes/volume/probe_volume.glsl"
#include "render/passes/lights/exponential_shadow/esm.glsl"
#include "render/passes/lights/sun/sunlight.glsl"
#include "render/passes/simulation/particles/sprite.glsl"

layout(constant_id = 0) const bool kGlows = false;

uniform sampler2D depth;

void main() {
    vec3 radiance = spriteColor.rgb;
    if (!kGlows) {
        vec3 sun = directionalLights[0].irradiance * (exponentialShadow(spriteWorld, vec3(0)) / (4 * kPi));
        radiance *= volumeLight(spriteWorld, vec3(0), vec3(1, 0, 0)).ambient + sun;
    }
    float before = spriteShareBefore(texelFetch(depth, ivec2(gl_FragCoord.xy), 0).x);
    blend(develop(radiance), 1 - exp(-spriteColor.a * before * (kGlows ? spriteFalloff() : puffFalloff())));
}
