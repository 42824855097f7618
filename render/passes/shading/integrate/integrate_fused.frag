#version 460
#include "render/passes/indirect/global_light/indirect_light.glsl"
#include "render/passes/shading/local_light/direct_light.glsl"

// Light that has to scatter under surfaces first cannot be summed here.
layout(constant_id = 2) const bool kReadsLocalLight = false;

uniform sampler2D depth;
uniform sampler2D localDiffuse;
uniform sampler2D localSpecular;

layout(location = 0) out vec4 hdr;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Shading s = beginShading(loadSurface(pixel), towardEye(gl_FragCoord.xy));
    float z = texelFetch(depth, pixel, 0).x;
    vec3 world = worldPosition(gl_FragCoord.xy, z);
    Lighting sum = indirectLight(s, pixel, z, world);
    if (kReadsLocalLight) {
        sum.diffuse += texelFetch(localDiffuse, pixel, 0).rgb;
        sum.specular += texelFetch(localSpecular, pixel, 0).rgb;
    } else {
        addDirectLight(sum, s, pixel, z, world);
    }
    hdr = radianceOf(s.surface, pixel, sum.diffuse, sum.specular);
}
