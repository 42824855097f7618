#version 460
#include "render/passes/geometry/instances/fragment.glsl"
#include "render/passes/simulation/ripples/ripples.glsl"
#include "render/passes/transparency/front/params.h"

layout(push_constant, scalar) uniform Push {
    FrontDraw draw;
};

layout(location = 0) out vec4 outNormal;
layout(location = 1) out uint outInstance;

void main() {
    MaterialPoint at = materialPoint();
    float alpha = materialColor(at).a;
    vec3 normal = materialSurface(at, vec3(1), tangentFrame()).normal;
    outNormal = vec4(rippledNormal(draw.pond, view.eye + vertexFromEye, normal), 0);
    outInstance = instanceAndFlags.x + 1;
    if (hasFeature(kFeatureAlphaTest) && (alpha < draw.lowestAlpha || alpha >= draw.opaqueAlpha)) discard;
}
