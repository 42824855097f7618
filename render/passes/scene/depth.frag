#version 460
#include "render/shaders/material.glsl"
#include "render/shaders/view.glsl"

// A blended surface is opaque to the camera only where it is wholly so, but casts a shadow where it is mostly so.
layout(constant_id = 0) const bool kForShadows = false;

layout(location = 0) in vec4 vertexUvs;
layout(location = 1) in vec4 vertexColor;

void main() {
    if (!hasFeature(kFeatureAlphaTest)) return;
    float alpha = materialColor(MaterialPoint(vertexUvs, vertexColor, view.textureLodBias)).a;
    if (alpha < (kForShadows ? material.shadowCutoff : material.alphaCutoff)) discard;
}
