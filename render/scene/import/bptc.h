#pragma once

#include <array>

#include "render/base/math.h"
#include "render/scene/import/bytes.h"

namespace farframe::render::gltf {

// BC6H and BC7, as the Khronos Data Format Specification defines them under "BPTC". No library in
// Debian decodes them. Each takes a 16-byte block and gives its 4x4 texels row by row.

std::array<vec3, 16> decodeBc6hBlock(Bytes block, bool isSigned);
std::array<ivec4, 16> decodeBc7Block(Bytes block);

}  // namespace farframe::render::gltf
