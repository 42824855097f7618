#pragma once

#include <array>

#include "render/base/math.h"
#include "render/scene/import/bytes.h"

namespace farframe::render::gltf {

using BlockTexels = std::array<ivec4, 16>;

// BC6H and BC7, as the Khronos Data Format Specification defines them under "BPTC". No library in
// Debian decodes them. Each takes a 16-byte block and gives its 4x4 texels row by row.

std::array<vec3, 16> decodeBc6hBlock(Bytes block, bool isSigned);
BlockTexels decodeBc7Block(Bytes block);

// What UASTC and the BC7 encoder share with them.

class BlockBits {
public:
    explicit BlockBits(Bytes block) : low_(load<uint64_t>(block, 0)), high_(load<uint64_t>(block, 8)) {}

    int take(int count) {
        if (count == 0) return 0;
        const auto value = static_cast<int>(low_ & ((1U << count) - 1));
        low_ = low_ >> count | high_ << (64 - count);
        high_ >>= count;
        return value;
    }

private:
    uint64_t low_;
    uint64_t high_;
};

/// How a block's texels are shared out among pairs of endpoints.
struct Partition {
    int subsets = 1;
    int shape = 0;

    int subsetOf(int texel) const;
    /// Each subset has one such texel, whose index is stored without its highest bit.
    bool isAnchor(int texel) const;
};

template <typename Value>
Value blendEndpoints(const Value& from, const Value& to, const Value& weight) {
    return (from * (64 - weight) + to * weight + 32) >> 6;
}

struct Bc7Mode {
    int subsets, shapeBits, rotationBits, selectorBits, colorBits, alphaBits;
    int lowBitsPerSubset;  // "P-bits": one shared by both endpoints, or one each
    int indexBits, secondIndexBits;
};

constexpr Bc7Mode kBc7Modes[] = {
    {3, 4, 0, 0, 4, 0, 2, 3, 0}, {2, 6, 0, 0, 6, 0, 1, 3, 0}, {3, 6, 0, 0, 5, 0, 0, 2, 0}, {2, 6, 0, 0, 7, 0, 2, 2, 0},
    {1, 0, 2, 1, 5, 6, 0, 2, 3}, {1, 0, 2, 0, 7, 8, 0, 2, 2}, {1, 0, 0, 0, 7, 7, 2, 4, 0}, {2, 6, 0, 0, 5, 5, 2, 2, 0},
};

}  // namespace farframe::render::gltf
