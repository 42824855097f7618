#version 460
#include "render/passes/geometry/gbuffer/gbuffer.glsl"

uniform sampler2D globalDiffuse;
uniform sampler2D globalSpecular;
uniform sampler2D localDiffuse;
uniform sampler2D localSpecular;

layout(location = 0) out vec4 hdr;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 diffuse = texelFetch(globalDiffuse, pixel, 0).rgb + texelFetch(localDiffuse, pixel, 0).rgb;
    vec3 specular = texelFetch(globalSpecular, pixel, 0).rgb + texelFetch(localSpecular, pixel, 0).rgb;
    hdr = radianceOf(loadSurface(pixel), pixel, diffuse, specular);
}
