// What every fragment shader after depth.vert starts with.

#include "render/shaders/material.glsl"
#include "render/shaders/view.glsl"

layout(location = 0) in vec4 vertexUvs;
layout(location = 1) in vec4 vertexColor;

void cutHoles(float cutoff) {
    if (!hasFeature(kFeatureAlphaTest)) return;
    if (materialColor(MaterialPoint(vertexUvs, vertexColor, view.textureLodBias)).a < cutoff) discard;
}
