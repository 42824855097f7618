#version 460
#include "render/passes/forward/blend/blend_into_layer.glsl"
// This calls the above.
#include "render/passes/forward/blend/blended_sprite.glsl"
