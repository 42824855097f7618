#pragma once

#include <cstdint>
#include <vector>

#include "render/base/math.h"
#include "tests/render/scene/import/gltf_builder.h"

namespace farframe::test {

using Rgba = glm::vec<4, uint8_t>;

enum class PngColor : uint8_t { grey = 0, rgb = 2, palette = 3, greyAlpha = 4, rgba = 6 };

/// `rows` are packed as PNG packs them, but with 16-bit samples in the machine's order.
File encodePng(render::uvec2 size, PngColor color, uint8_t bitDepth, const File& rows,
               const std::vector<Rgba>& palette = {});
File encodePng(render::uvec2 size, const std::vector<Rgba>& texels);
File encodeJpeg(render::uvec2 size, const std::vector<Rgba>& texels);
File encodeWebp(render::uvec2 size, const std::vector<Rgba>& texels);
/// Without loss.
File encodeAvif(render::uvec2 size, std::vector<Rgba> texels);
File ddsFile(render::uvec2 size, uint32_t dxgiFormat, uint32_t mipCount, const File& blocks);

File encodeMeshoptVertices(const File& vertices, size_t stride);
File encodeMeshoptTriangles(const std::vector<uint32_t>& indices);
File encodeMeshoptSequence(const std::vector<uint32_t>& indices);

/// Triangles with positions, as attribute 0, and 8-bit colours, as attribute 1, for each corner.
File encodeDraco(const std::vector<render::vec3>& corners, const std::vector<Rgba>& colors, bool edgebreaker);

}  // namespace farframe::test
