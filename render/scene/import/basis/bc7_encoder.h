#pragma once

#include <optional>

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

/// For texels that are darker and lighter shades of one colour, with any alpha. A single colour comes out exactly.
Bc7Block encodeShadesAsBc7(const BlockTexels& texels);

}  // namespace farframe::render::gltf
