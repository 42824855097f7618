#include "render/scene/import/block_compression.h"

#include <algorithm>
#include <cmath>

namespace farframe::render::gltf {
namespace {

ivec4 expandRgb565(int packed) {
    const ivec3 color(packed >> 11, packed >> 5 & 63, packed & 31);
    return {color << ivec3(3, 2, 3) | color >> ivec3(2, 4, 2), 255};
}

/// The colours of BC1 to BC3. In BC1 alone, endpoints in rising order trade one colour for transparency.
BlockTexels decodeColorBlock(Bytes block, bool mayBeTransparent) {
    const int first = load<uint16_t>(block, 0), second = load<uint16_t>(block, 2);
    const ivec4 a = expandRgb565(first), b = expandRgb565(second);
    const std::array palette = mayBeTransparent && first <= second ? std::array{a, b, (a + b) / 2, ivec4(0)}
                                                                   : std::array{a, b, (2 * a + b) / 3, (a + 2 * b) / 3};
    BlockTexels texels{};
    for (int i = 0; i < 16; ++i) texels[i] = palette[load<uint32_t>(block, 4) >> 2 * i & 3];
    return texels;
}

/// A channel of BC4 or BC5, or the alpha of BC3.
void decodeChannelBlock(Bytes block, bool isSigned, int channel, BlockTexels& texels) {
    const auto endpoint = [&](size_t i) { return isSigned ? load<int8_t>(block, i) + 128 : load<uint8_t>(block, i); };
    const int a = endpoint(0), b = endpoint(1), steps = a > b ? 7 : 5;
    std::array<int, 8> palette{a, b, 0, 0, 0, 0, 0, 255};
    for (int step = 1; step < steps; ++step) palette[step + 1] = (a * (steps - step) + b * step) / steps;
    for (int i = 0; i < 16; ++i) texels[i][channel] = palette[load<uint64_t>(block, 0) >> (16 + 3 * i) & 7];
}

BlockTexels decodeBlock(Bytes block, BlockFormat format, TextureContent content) {
    BlockTexels texels{};
    texels.fill({0, 0, 0, 255});
    switch (format.format) {
        case TexelFormat::bc2:
            texels = decodeColorBlock(block.subspan(8), false);
            for (int i = 0; i < 16; ++i) texels[i].a = 17 * (load<uint64_t>(block, 0) >> 4 * i & 15);
            return texels;
        case TexelFormat::bc3:
            texels = decodeColorBlock(block.subspan(8), false);
            decodeChannelBlock(block, false, 3, texels);
            return texels;
        case TexelFormat::bc4:
            decodeChannelBlock(block, format.isSigned, 0, texels);
            return texels;
        case TexelFormat::bc5:
            decodeChannelBlock(block, format.isSigned, 0, texels);
            decodeChannelBlock(block.subspan(8), format.isSigned, 1, texels);
            if (content != TextureContent::normals) return texels;
            for (ivec4& texel : texels) texel.b = normalZCode(texel.r, texel.g);
            return texels;
        case TexelFormat::bc6h:
            for (size_t i = 0; const vec3& value : decodeBc6hBlock(block, format.isSigned)) {
                const auto code = content == TextureContent::color ? srgbCode : unormCode;
                texels[i++] = {code(value.r), code(value.g), code(value.b), 255};
            }
            return texels;
        case TexelFormat::bc7:
            return decodeBc7Block(block);
        default:
            return decodeColorBlock(block, true);
    }
}

}  // namespace

std::vector<std::byte> decodeBlocks(Bytes blocks, BlockFormat format, uvec2 size, TextureContent content) {
    return texelsOfBlocks(
        size, [&](size_t i) { return decodeBlock(blocks.subspan(i * format.blockBytes()), format, content); });
}

uint8_t normalZCode(int xCode, int yCode) {
    const vec2 xy = vec2(xCode, yCode) / 127.5F - 1.0F;
    return unormCode(0.5F + 0.5F * std::sqrt(std::max(0.0F, 1 - glm::dot(xy, xy))));
}

}  // namespace farframe::render::gltf
