#pragma once

#include "render/scene/import/bytes.h"

namespace farframe::render::gltf {

inline bool isMeshoptVertexCodec1(Bytes source) {
    return asText(source).starts_with('\xa1');
}

/// Version 1 of the vertex codec, as KHR_meshopt_compression specifies it. It is newer than the meshoptimizer of Debian
/// 12 and 13. `stride` is a multiple of 4, up to 256. Returns false if the data is damaged.
bool decodeMeshoptVertexCodec1(Bytes source, size_t stride, std::span<std::byte> vertices);

}  // namespace farframe::render::gltf
