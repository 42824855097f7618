#pragma once

#include "render/scene/import/converted/convert.h"
#include "render/scene/import/converted/converted_model.h"

namespace farframe::render::gltf {

/// How long the file would be as a binary STL, by the count in its header.
uint64_t binaryStlBytes(Bytes file);

/// For any format but PLY. Assimp is shown the file and its material libraries in memory, and nothing else.
void readWithAssimp(ModelFormat format, Bytes file, ConvertedModel& model);

}  // namespace farframe::render::gltf
