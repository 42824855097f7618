#include <algorithm>

#include "render/scene/import/image_file.h"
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

class DdsFile : public ImageFile {
public:
    explicit DdsFile(Bytes file);

    Texture decode(const ImageRequest& request) const override {
        const uint first = nearestStoredLevel(request.level);
        Texture texture{.format = request.asBlocks ? blockFormat->format : TexelFormat::rgba8,
                        .size = mipSize(size, first)};
        for (uint level = first; level < levelCount; ++level) {
            const Bytes blocks = levels_[level];
            if (request.asBlocks) {
                texture.mips.emplace_back(blocks.begin(), blocks.end());
            } else {
                texture.mips.emplace_back(
                    decodeBlocks(blocks, *blockFormat, mipSize(size, level), request.use.content));
            }
        }
        return texture;
    }

    uint64_t workingBytes(uint level) const override { return 4 * texelsAt(nearestStoredLevel(level)); }

private:
    std::vector<Bytes> levels_;
};

DdsFile::DdsFile(Bytes file) {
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

    blockFormat = format->blocks;
    size = {load<uint>(file, kDdsWidth), load<uint>(file, kDdsHeight)};
    const uint longestSide = std::max(size.x, size.y);
    kImageSide.check(longestSide);
    expectIntact(size.x > 0 && size.y > 0, "DDS");
    levelCount = std::clamp<uint>(load<uint>(file, kDdsMipCount), 1, std::bit_width(longestSide));
    for (uint level = 0; level < levelCount; ++level) {
        const size_t bytes = blockFormat->levelBytes(mipSize(size, level));
        expectIntact(offset + bytes <= file.size(), "DDS");
        levels_.push_back(file.subspan(offset, bytes));
        offset += bytes;
    }
}

}  // namespace

std::unique_ptr<ImageFile> openDds(Bytes file) {
    return std::make_unique<DdsFile>(file);
}

}  // namespace farframe::render::gltf
