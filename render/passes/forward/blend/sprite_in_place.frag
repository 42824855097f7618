#version 460
#include "render/passes/forward/blend/blend_in_place.glsl"
// This calls the above.
#include "render/passes/forward/blend/blended_sprite.glsl"
