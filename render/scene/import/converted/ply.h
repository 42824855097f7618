#pragma once

#include "render/scene/import/converted/converted_model.h"

namespace farframe::render::gltf {

/// A mesh or a point cloud. Not through Assimp, whose 5.2 garbles a valid file if its data begins with the byte 10, and
/// takes one that is cut short without a word.
void readPly(Bytes file, ConvertedModel& model);

}  // namespace farframe::render::gltf
