#version 460
#include "render/passes/gbuffer/gbuffer.glsl"
#include "render/passes/lighting/sunlight.glsl"
#include "render/passes/lights/local_lights.glsl"
#include "render/passes/shadows/sun_tint.glsl"
#include "render/shaders/view.glsl"

uniform sampler2D depth;
uniform sampler2D whiteBuffer;

layout(location = 0) out vec4 diffuse;
layout(location = 1) out vec4 specular;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Shading shading = beginShading(loadSurface(pixel), towardEye(gl_FragCoord.xy));
    Lighting sum = kDarkness;
    float z = texelFetch(depth, pixel, 0).x;
    vec3 world = worldPosition(gl_FragCoord.xy, z);
    addSunlight(sum, shading, texelFetch(whiteBuffer, pixel, 0), sunTintAt(world));
    addLocalLights(sum, shading, gl_FragCoord.xy, z, world);
    diffuse = vec4(min(sum.diffuse, kLargestHalf), 1);
    specular = vec4(min(sum.specular, kLargestHalf), 1);
}
