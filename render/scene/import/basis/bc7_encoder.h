#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "render/scene/import/bptc.h"

namespace farframe::render::gltf {

// Basis Universal's blocks are already lines through colour space, so making BC7 of them takes no search.

using Bc7Block = std::array<std::byte, 16>;

/// Each texel lies between its subset's two endpoints.
struct EndpointBlock {
    Partition partition;
    std::array<ivec4, 6> endpoints{};
    std::optional<int> looseChannel;               // which goes by the second weights
    std::array<std::array<int, 16>, 2> weights{};  // in 64ths
};

/// Rounds the block to a mode that has its number of subsets: mode 5 if a channel is loose, and never mode 4.
Bc7Block encodeBc7(EndpointBlock block, int modeNumber);

/// Fits one line to the colours and one to alpha, which is all that ETC1S has. A single colour comes out exactly.
Bc7Block encodeBc7(const BlockTexels& texels);

/// One level, given the Bc7Block of each block by its number.
template <typename Encode>
std::vector<std::byte> bc7Level(size_t blockCount, Encode encode) {
    std::vector<std::byte> blocks(blockCount * sizeof(Bc7Block));
    for (size_t i = 0; i < blockCount; ++i) std::ranges::copy(encode(i), &blocks[i * sizeof(Bc7Block)]);
    return blocks;
}

/// The same from rgba8, for the mips that a file lacks.
std::vector<std::byte> encodeBc7Level(Bytes rgba, uvec2 size);

}  // namespace farframe::render::gltf
