#version 460
#include "render/passes/geometry/instances/coverage.glsl"

// A blended surface is opaque to the camera only where it is wholly so, but casts a shadow where it is mostly so.
layout(constant_id = 0) const bool kForShadows = false;

void main() {
    cutHoles(kForShadows ? material.shadowCutoff : material.alphaCutoff);
}
