#version 460
#include "render/shaders/material.glsl"

layout(location = 0) in vec4 vertexUvs;
layout(location = 1) in vec4 vertexColor;

layout(location = 0) out vec4 glass;

void main() {
    vec4 color = materialColor(MaterialPoint(vertexUvs, vertexColor, 0));
    if (hasFeature(kFeatureAlphaTest) && color.a < material.shadowCutoff) discard;
    // One step farther, so that rounding never tints what is level with the pane.
    glass = vec4(color.rgb, gl_FragCoord.z - 1.0 / 255);
}
