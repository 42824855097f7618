#pragma once

#include <vector>

#include "render/scene/import/bytes.h"
#include "render/scene/import/json.h"

namespace farframe::render::gltf {

/// A buffer's or a buffer view's meshopt_compression object, under either of the extension's names.
Json meshoptExtension(const Json& owner);

std::vector<std::byte> decodeMeshopt(const Json& compression, Bytes source);

}  // namespace farframe::render::gltf
