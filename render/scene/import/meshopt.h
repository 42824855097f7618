#pragma once

#include <vector>

#include "render/scene/import/bytes.h"
#include "render/scene/import/json.h"

namespace farframe::render::gltf {

/// A buffer's or a buffer view's meshopt_compression object, under either of the extension's names.
Json meshoptExtension(const Json& owner);

/// False for version 1 of the vertex codec, which is newer than the meshoptimizer that Debian 12 packages.
bool canDecodeMeshopt(const Json& compression, Bytes source);

std::vector<std::byte> decodeMeshopt(const Json& compression, Bytes source);

}  // namespace farframe::render::gltf
