// Bound by Pass::use(directSources).

#include "render/passes/lights/lamps/local_lights.glsl"
#include "render/passes/lights/sun/sunlight.glsl"
#include "render/passes/lights/sun_shadows/sun_tint.glsl"

uniform sampler2D whiteBuffer;

void addDirectLight(inout Lighting sum, Shading s, ivec2 pixel, float depth, vec3 world) {
    addSunlight(sum, s, texelFetch(whiteBuffer, pixel, 0), sunTintAt(world));
    addLocalLights(sum, s, pixel + 0.5, depth, world);
}
