#pragma once

#include "render/scene/import/basis/bc7_encoder.h"

namespace farframe::render::gltf {

// UASTC, as the Khronos Data Format Specification defines it. Each takes a 16-byte block, and throws UnusableImage if
// that is not valid.

BlockTexels decodeUastcBlock(Bytes block);
Bc7Block uastcAsBc7(Bytes block);

}  // namespace farframe::render::gltf
