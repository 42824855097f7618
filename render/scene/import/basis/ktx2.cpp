#include <zstd.h>

#include <utility>

#include "render/scene/import/basis/etc1s.h"
#include "render/scene/import/basis/uastc.h"
#include "render/scene/import/image_file.h"
#include "render/scene/import/limits.h"

namespace farframe::render::gltf {
namespace {

enum class Supercompression : uint32_t { none, basisLz, zstd };

struct Ktx2Header {
    std::array<char, 12> identifier;
    uint32_t vkFormat, typeSize, width, height, depth, layerCount, faceCount, levelCount;
    Supercompression supercompression;
    uint32_t descriptorOffset, descriptorLength, keysOffset, keysLength;
    uint64_t globalDataOffset, globalDataLength;
};

struct Ktx2Level {
    uint64_t offset, length, uncompressedLength;
};

struct BasisLzHeader {
    uint16_t endpointCount, selectorCount;
    uint32_t endpointsLength, selectorsLength, tablesLength, extendedLength;
};

struct BasisLzImage {
    uint32_t flags, colorOffset, colorLength, alphaOffset, alphaLength;
};

Bytes ktx2Range(Bytes bytes, uint64_t offset, uint64_t length) {
    expectIntact(offset <= bytes.size() && length <= bytes.size() - offset, "KTX2");
    return bytes.subspan(offset, length);
}

template <typename T>
T ktx2Field(Bytes bytes, uint64_t offset) {
    return load<T>(ktx2Range(bytes, offset, sizeof(T)), 0);
}

/// Each by its VkFormat. The one after is the same in sRGB or with a sign.
std::optional<BlockFormat> blockFormatOfVulkan(uint vkFormat) {
    constexpr uint kFirst = 131;
    constexpr TexelFormat kFormats[] = {TexelFormat::bc1, TexelFormat::bc1, TexelFormat::bc2,  TexelFormat::bc3,
                                        TexelFormat::bc4, TexelFormat::bc5, TexelFormat::bc6h, TexelFormat::bc7};
    const uint index = vkFormat - kFirst;
    if (index / 2 >= std::size(kFormats)) return std::nullopt;
    const TexelFormat format = kFormats[index / 2];
    return BlockFormat{format, index % 2 == 1 && format >= TexelFormat::bc4 && format <= TexelFormat::bc6h};
}

/// For formats of one to four bytes a texel, or else 0.
uint channelsOfVulkan(uint vkFormat) {
    constexpr uint kR8 = 9, kVariants = 7, kRgba8 = 37, kSrgb = 6;
    for (const auto& [unorm, channels] :
         {std::pair(kR8, 1U), {kR8 + kVariants, 2U}, {kR8 + 2 * kVariants, 3U}, {kRgba8, 4U}}) {
        if (vkFormat == unorm || vkFormat == unorm + kSrgb) return channels;
    }
    return 0;
}

class Ktx2File : public ImageFile {
public:
    explicit Ktx2File(Bytes file) : file_(file), header_(ktx2Field<Ktx2Header>(file, 0)) {
        size = {header_.width, std::max(header_.height, 1U)};
        const uint longestSide = std::max(size.x, size.y);
        kImageSide.check(longestSide);
        levelCount = std::max(header_.levelCount, 1U);
        expectIntact(size.x > 0 && levelCount <= static_cast<uint>(std::bit_width(longestSide)), "KTX2");
        if (header_.depth > 1 || header_.layerCount > 1 || header_.faceCount > 1)
            throw UnusableImage("it is a volume, an array or a cube map; save it as a plain 2D texture");
        readFormat();
    }

    Texture decode(const ImageRequest& request) const override {
        const uint first = nearestStoredLevel(request.level);
        Texture texture{.format = request.asBlocks ? blockFormat->format : TexelFormat::rgba8,
                        .size = mipSize(size, first)};
        const auto codebook = encoding_ == Encoding::etc1s ? std::optional(readCodebook()) : std::nullopt;
        for (uint level = first; level < levelCount; ++level) {
            texture.mips.emplace_back(codebook                       ? etc1sLevel(*codebook, level, request)
                                      : encoding_ == Encoding::uastc ? uastcLevel(level, request)
                                                                     : plainLevel(level, request));
        }
        return texture;
    }

    uint64_t workingBytes(uint level) const override {
        return (encoding_ == Encoding::texels ? 8 : 5) * texelsAt(nearestStoredLevel(level));
    }

private:
    enum class Encoding { etc1s, uastc, blocks, texels };

    void readFormat() {
        // Offsets into the data format descriptor, and its codes.
        constexpr size_t kModel = 12, kFirstChannel = 31, kSecondChannel = 47;
        constexpr uint8_t kEtc1s = 163, kUastc = 166, kEtc1sGreen = 4, kUastcGreenInAlpha = 5;
        const Bytes descriptor = ktx2Range(file_, header_.descriptorOffset, header_.descriptorLength);
        const auto channelAt = [&](size_t offset) {
            return offset < descriptor.size() ? load<uint8_t>(descriptor, offset) % 16 : 0;
        };
        const uint8_t model = header_.vkFormat == 0 ? ktx2Field<uint8_t>(descriptor, kModel) : 0;
        if (model == kEtc1s || model == kUastc) {
            encoding_ = model == kEtc1s ? Encoding::etc1s : Encoding::uastc;
            greenInAlpha_ = model == kEtc1s ? channelAt(kSecondChannel) == kEtc1sGreen
                                            : channelAt(kFirstChannel) == kUastcGreenInAlpha;
            if (!greenInAlpha_) blockFormat = BlockFormat{TexelFormat::bc7};
        } else {
            blockFormat = blockFormatOfVulkan(header_.vkFormat);
            encoding_ = blockFormat ? Encoding::blocks : Encoding::texels;
        }
        const Supercompression scheme = header_.supercompression;
        const bool readable = encoding_ == Encoding::etc1s
                                  ? scheme == Supercompression::basisLz
                                  : scheme == Supercompression::none || scheme == Supercompression::zstd;
        if (!readable || (encoding_ == Encoding::texels && channelsOfVulkan(header_.vkFormat) == 0))
            throw UnusableImage("it is a kind of KTX2 file that is not supported; encode it as ETC1S or UASTC");
    }

    uvec2 blocksAt(uint level) const { return (mipSize(size, level) + 3U) / 4U; }

    Bytes storedLevel(uint level) const {
        const auto index = ktx2Field<Ktx2Level>(file_, sizeof header_ + level * sizeof(Ktx2Level));
        return ktx2Range(file_, index.offset, index.length);
    }

    std::vector<std::byte> inflatedLevel(uint level, size_t length) const {
        const Bytes stored = storedLevel(level);
        if (header_.supercompression == Supercompression::none) {
            const Bytes bytes = ktx2Range(stored, 0, length);
            return {bytes.begin(), bytes.end()};
        }
        std::vector<std::byte> bytes(length);
        expectIntact(ZSTD_decompress(bytes.data(), length, stored.data(), stored.size()) == length, "KTX2");
        return bytes;
    }

    std::vector<std::byte> plainLevel(uint level, const ImageRequest& request) const {
        if (encoding_ == Encoding::blocks) {
            std::vector<std::byte> blocks = inflatedLevel(level, blockFormat->levelBytes(mipSize(size, level)));
            if (request.asBlocks) return blocks;
            return decodeBlocks(blocks, *blockFormat, mipSize(size, level), request.use.content);
        }
        const size_t channels = channelsOfVulkan(header_.vkFormat), count = texelsAt(level);
        const std::vector<std::byte> stored = inflatedLevel(level, channels * count);
        std::vector<std::byte> rgba(sizeof(Texel) * count);
        for (size_t i = 0; i < count; ++i) {
            Texel texel(0, 0, 0, 255);
            std::memcpy(&texel.r, &stored[channels * i], channels);
            if (channels == 2 && request.use.content == TextureContent::normals)
                texel.b = normalZCode(texel.r, texel.g);
            std::memcpy(&rgba[sizeof texel * i], &texel, sizeof texel);
        }
        return rgba;
    }

    template <typename Decode>
    std::vector<std::byte> basisTexels(uint level, const ImageRequest& request, Decode decodeBlock) const {
        return texelsOfBlocks(mipSize(size, level), [&](size_t block) {
            BlockTexels texels = decodeBlock(block);
            if (!greenInAlpha_) return texels;
            const bool normals = request.use.content == TextureContent::normals;
            for (ivec4& texel : texels) texel = {texel.r, texel.a, normals ? normalZCode(texel.r, texel.a) : 0, 255};
            return texels;
        });
    }

    std::vector<std::byte> uastcLevel(uint level, const ImageRequest& request) const {
        constexpr size_t kBlockBytes = 16;
        const size_t count = size_t{blocksAt(level).x} * blocksAt(level).y;
        const std::vector<std::byte> blocks = inflatedLevel(level, kBlockBytes * count);
        const auto block = [&](size_t i) { return Bytes(blocks).subspan(kBlockBytes * i); };
        if (request.asBlocks) return bc7Level(count, [&](size_t i) { return uastcAsBc7(block(i)); });
        return basisTexels(level, request, [&](size_t i) { return decodeUastcBlock(block(i)); });
    }

    Bytes globalData() const { return ktx2Range(file_, header_.globalDataOffset, header_.globalDataLength); }

    Etc1sCodebook readCodebook() const {
        const auto header = ktx2Field<BasisLzHeader>(globalData(), 0);
        uint64_t end = sizeof header + levelCount * sizeof(BasisLzImage);
        const auto next = [&](uint64_t length) {
            return ktx2Range(globalData(), std::exchange(end, end + length), length);
        };
        return Etc1sCodebook({header.endpointCount, header.selectorCount, next(header.endpointsLength),
                              next(header.selectorsLength), next(header.tablesLength)});
    }

    std::vector<std::byte> etc1sLevel(const Etc1sCodebook& codebook, uint level, const ImageRequest& request) const {
        const auto image = ktx2Field<BasisLzImage>(globalData(), sizeof(BasisLzHeader) + level * sizeof(BasisLzImage));
        const auto slice = [&](uint offset, uint length) {
            return codebook.decodeSlice(ktx2Range(storedLevel(level), offset, length), blocksAt(level));
        };
        const std::vector<Etc1sCodebook::Block> colors = slice(image.colorOffset, image.colorLength);
        const auto alphas = image.alphaLength > 0 ? slice(image.alphaOffset, image.alphaLength) : decltype(colors)();
        const auto texelsOfBlock = [&](size_t block) {
            BlockTexels texels = codebook.texelsOf(colors[block]);
            if (alphas.empty()) return texels;
            const BlockTexels alpha = codebook.texelsOf(alphas[block]);
            for (size_t i = 0; i < texels.size(); ++i) texels[i].a = alpha[i].g;
            return texels;
        };
        if (request.asBlocks) return bc7Level(colors.size(), [&](size_t i) { return encodeBc7(texelsOfBlock(i)); });
        return basisTexels(level, request, texelsOfBlock);
    }

    Bytes file_;
    Ktx2Header header_;
    Encoding encoding_ = Encoding::texels;
    bool greenInAlpha_ = false;  // how Basis Universal holds two unrelated channels
};

}  // namespace

std::unique_ptr<ImageFile> openKtx2(Bytes file) {
    return std::make_unique<Ktx2File>(file);
}

}  // namespace farframe::render::gltf
