#pragma once

#include <functional>
#include <vector>

#include "render/scene/builtin/kit/numbers.h"

namespace farframe::render::builtin {

/// What a pattern says of one point of a surface.
struct Paint {
    vec3 color{1};     // linear
    float height = 0;  // metres
    float roughness = 1;
    float alpha = 1;
};

/// Over the unit square, with v running down the image.
using Pattern = std::function<Paint(vec2 uv)>;

/// A pattern's maps, as PNG files.
struct Painting {
    std::vector<std::byte> color;
    std::vector<std::byte> normal;     // empty without relief
    std::vector<std::byte> roughness;  // likewise
    float tileSize = 1;                // metres across
};

Painting paintColor(ivec2 size, const Pattern& pattern);
Painting paintRelief(int size, float tileSize, const Pattern& pattern);

/// Fractal noise, mostly within ±1, that repeats at every whole number. Its largest features are a quarter across.
float clouds(vec2 point);

struct Shard {
    vec2 center;
    float id;    // in [0, 1)
    float edge;  // distance to the nearest neighbour's border, roughly
};

/// The Voronoi cell around a point (Worley 1996), with `count` cells across the repeating unit square.
Shard shardAt(vec2 uv, int count);

struct Brick {
    float id;    // in [0, 1)
    float edge;  // distance to the nearest joint, as a share of the tile
};

/// Courses of bricks in running bond, their joints shifted at random by up to `irregularity` of a brick.
Brick brickAt(vec2 uv, ivec2 count, float irregularity = 0);

}  // namespace farframe::render::builtin
