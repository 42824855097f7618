#pragma once

#include <vector>

#include "render/scene/import/bytes.h"
#include "render/scene/import/mips.h"

namespace farframe::render::gltf {

/// Box-filters an rgba8 image to a smaller size as its rows arrive, so that the whole of it is never in memory.
class Shrinker {
public:
    Shrinker(uvec2 from, uvec2 to, const TextureUse& use);

    void addRow(Bytes rgba);
    /// Adds the last row again, at far less cost.
    void repeatRow();
    /// A texture of one level, once every row has been added.
    Texture take() { return std::move(result_); }

private:
    void finishRow();

    uvec2 from_;
    TextureUse use_;
    std::array<float, 256> linear_;
    std::vector<uint> columnEdges_;  // in the source
    std::vector<vec4> rowSums_;      // of the last row
    std::vector<vec4> sums_;         // of the rows since a row of the result was last finished
    uint rowsSummed_ = 0;
    uint rowsAdded_ = 0;
    uint rowsFinished_ = 0;
    Texture result_;
};

/// An rgba8 texture's first level at a smaller size.
Texture shrink(const Texture& texture, uvec2 size, const TextureUse& use);

}  // namespace farframe::render::gltf
