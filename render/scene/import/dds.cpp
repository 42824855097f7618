#include "render/scene/import/dds.h"

#include <algorithm>

#include "render/scene/import/block_compression.h"
#include "render/scene/import/limits.h"

namespace farframe::render::gltf {
namespace {

// Offsets from the start of the file into DDS_HEADER, and into the DDS_HEADER_DXT10 that may follow it.
constexpr size_t kDdsHeight = 12, kDdsWidth = 16, kDdsMipCount = 28, kDdsFourCc = 84, kDdsDxgiFormat = 128;
constexpr size_t kDdsHeaderEnd = 128, kDdsExtendedHeaderEnd = 148;

struct DdsFormat {
    BlockFormat blocks;
    uint firstDxgi, lastDxgi;
    std::array<std::string_view, 2> fourCcs;
};

constexpr DdsFormat kDdsFormats[] = {
    {{TexelFormat::bc1}, 70, 72, {"DXT1"}},       {{TexelFormat::bc2}, 73, 75, {"DXT3"}},
    {{TexelFormat::bc3}, 76, 78, {"DXT5"}},       {{TexelFormat::bc4}, 79, 80, {"ATI1", "BC4U"}},
    {{TexelFormat::bc4, true}, 81, 81, {"BC4S"}}, {{TexelFormat::bc5}, 82, 83, {"ATI2", "BC5U"}},
    {{TexelFormat::bc5, true}, 84, 84, {"BC5S"}}, {{TexelFormat::bc6h}, 94, 95},
    {{TexelFormat::bc6h, true}, 96, 96},          {{TexelFormat::bc7}, 97, 99},
};

struct DdsFile {
    BlockFormat format;
    uvec2 size;
    std::vector<Bytes> levels;
};

DdsFile parseDds(Bytes file) {
    expectIntact(file.size() >= kDdsHeaderEnd, "DDS");
    const std::string_view fourCc = asText(file).substr(kDdsFourCc, 4);
    const bool extended = fourCc == "DX10";
    size_t offset = extended ? kDdsExtendedHeaderEnd : kDdsHeaderEnd;
    expectIntact(file.size() >= offset, "DDS");
    const uint dxgi = extended ? load<uint>(file, kDdsDxgiFormat) : 0;
    const DdsFormat* format = std::ranges::find_if(kDdsFormats, [&](const DdsFormat& known) {
        return (dxgi >= known.firstDxgi && dxgi <= known.lastDxgi) || std::ranges::count(known.fourCcs, fourCc) > 0;
    });
    if (format == std::end(kDdsFormats))
        throw UnusableImage("it is a DDS file without BC1 to BC7; save it as one of these");

    DdsFile dds{format->blocks, {load<uint>(file, kDdsWidth), load<uint>(file, kDdsHeight)}};
    const uint longestSide = std::max(dds.size.x, dds.size.y);
    kImageSide.check(longestSide);
    expectIntact(dds.size.x > 0 && dds.size.y > 0, "DDS");
    const uint levelCount = std::clamp<uint>(load<uint>(file, kDdsMipCount), 1, std::bit_width(longestSide));
    for (uint level = 0; level < levelCount; ++level) {
        const size_t bytes = dds.format.levelBytes(mipSize(dds.size, level));
        expectIntact(offset + bytes <= file.size(), "DDS");
        dds.levels.push_back(file.subspan(offset, bytes));
        offset += bytes;
    }
    return dds;
}

}  // namespace

uvec2 ddsSize(Bytes file) {
    return parseDds(file).size;
}

Texture decodeDds(Bytes file, const TextureUse& use, const ImportOptions& options) {
    const DdsFile dds = parseDds(file);
    const TexelFormat format = dds.format.format;
    Texture texture{.srgb = use.content == TextureContent::color, .size = dds.size};
    const bool needsMissingSrgb = texture.srgb && (format == TexelFormat::bc4 || format == TexelFormat::bc5);
    if (options.keepBlockCompression && dds.levels.size() > 1 && !dds.format.isSigned && !needsMissingSrgb) {
        texture.format = format;
        if (format == TexelFormat::bc6h) texture.srgb = false;  // it holds linear light
        for (const Bytes level : dds.levels) texture.mips.emplace_back(level.begin(), level.end());
        return texture;
    }
    for (const Bytes level : dds.levels)
        texture.mips.push_back(decodeBlocks(level, dds.format, mipSize(dds.size, texture.mips.size()), use.content));
    if (texture.mips.size() == 1) addMips(texture, use, options.mipSharpening);
    return texture;
}

}  // namespace farframe::render::gltf
