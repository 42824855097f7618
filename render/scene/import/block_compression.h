#pragma once

#include <vector>

#include "render/scene/import/bptc.h"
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

/// The third channel of a normal map that stores two.
uint8_t normalZCode(int xCode, int yCode);

/// One level as rgba8, given the BlockTexels of each block by its number.
template <typename DecodeBlock>
std::vector<std::byte> texelsOfBlocks(uvec2 size, DecodeBlock decodeBlock) {
    std::vector<std::byte> rgba(sizeof(Texel) * size.x * size.y);
    size_t block = 0;
    for (uint top = 0; top < size.y; top += 4) {
        for (uint left = 0; left < size.x; left += 4) {
            const BlockTexels texels = decodeBlock(block++);
            for (uint i = 0; i < 16; ++i) {
                const size_t x = left + i % 4, y = top + i / 4;
                const Texel texel(texels[i]);
                if (x < size.x && y < size.y) std::memcpy(&rgba[sizeof texel * (y * size.x + x)], &texel, sizeof texel);
            }
        }
    }
    return rgba;
}

}  // namespace farframe::render::gltf
