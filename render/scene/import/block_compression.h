#pragma once

#include <vector>

#include "render/scene/import/bytes.h"
#include "render/scene/import/mips.h"

namespace farframe::render::gltf {

struct BlockFormat {
    TexelFormat format = TexelFormat::bc1;
    bool isSigned = false;

    size_t blockBytes() const { return format == TexelFormat::bc1 || format == TexelFormat::bc4 ? 8 : 16; }
    size_t levelBytes(uvec2 size) const {
        return blockBytes() * divideRoundingUp(size.x, 4) * divideRoundingUp(size.y, 4);
    }
};

/// One level as rgba8, with the channels that a GPU would sample. Signed BC4 and BC5 are mapped onto
/// the unsigned range, BC6H is clamped to [0, 1], and a BC5 normal map gets its Z back.
std::vector<std::byte> decodeBlocks(Bytes blocks, BlockFormat format, uvec2 size, TextureContent content);

}  // namespace farframe::render::gltf
