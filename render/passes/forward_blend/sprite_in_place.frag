#version 460
#include "render/passes/forward_blend/blend_in_place.glsl"
// This calls the above.
#include "render/passes/forward_blend/blended_sprite.glsl"
