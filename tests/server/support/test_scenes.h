#pragma once

#include <string>

#include "render/base/math.h"

namespace farframe::server::test {

/// Eight upright bars in the plane z = 0, from x = -4 to 4 and y = -1 to 1. Bar i is node "bar i" with mesh "quad i"
/// and material "paint i". The clip "approach" moves bar 7 along +Z by one unit a second, for two seconds. The
/// vertices are in the file "bars.bin".
std::string barsDocument();
std::string barsVertices();
/// 0 or 1 in each channel.
render::ivec3 barColor(int bar);

/// A Radiance .hdr file of noise, which makes any moving view hard to compress.
std::string noiseEnvironment();

}  // namespace farframe::server::test
