#pragma once

#include "render/scene/import/images.h"

namespace farframe::render::gltf {

inline bool isDds(Bytes file) {
    return asText(file).starts_with("DDS ");
}

uvec2 ddsSize(Bytes file);

/// A file's own mips are used as they are. One that has none is decoded, so that they can be made.
Texture decodeDds(Bytes file, const TextureUse& use, const ImportOptions& options);

}  // namespace farframe::render::gltf
