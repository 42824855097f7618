// The formats that hold one level, each through its library.
#include <avif/avif.h>
#include <spng.h>
#include <stb_image.h>
#include <turbojpeg.h>
#include <webp/decode.h>

#include <climits>

#include "render/scene/import/image_file.h"
#include "render/scene/import/shrinker.h"

namespace farframe::render::gltf {
namespace {

Texture blankLevel(uvec2 size) {
    Texture texture{.size = size};
    texture.mips.emplace_back(size_t{4} * size.x * size.y);
    return texture;
}

unsigned char* firstTexel(Texture& texture) {
    return reinterpret_cast<unsigned char*>(texture.mips[0].data());
}

/// Gamma and colour profiles are ignored, as glTF demands.
class PngFile : public ImageFile {
public:
    explicit PngFile(Bytes file) : file_(file) {
        expectIntact(spng_get_ihdr(open().get(), &header_) == 0, "PNG");
        size = {header_.width, header_.height};
    }

    Texture decode(const ImageRequest& request) const override {
        const Context png = open();
        if (!shrinksByRows(request.level)) {
            Texture texture = blankLevel(size);
            const size_t bytes = texture.mips[0].size();
            expectIntact(
                spng_decode_image(png.get(), firstTexel(texture), bytes, SPNG_FMT_RGBA8, SPNG_DECODE_TRNS) == 0, "PNG");
            return texture;
        }
        // The library is slow at palettes and greys, which are what make a small file a huge image.
        const std::vector<Texel> palette = paletteOf(png.get());
        const int flags = SPNG_DECODE_PROGRESSIVE | (palette.empty() ? SPNG_DECODE_TRNS : 0);
        expectIntact(
            spng_decode_image(png.get(), nullptr, 0, palette.empty() ? SPNG_FMT_RGBA8 : SPNG_FMT_PNG, flags) == 0,
            "PNG");
        const uint bits = palette.empty() ? 32 : header_.bit_depth;
        std::vector<std::byte> row(divideRoundingUp(bits * size.x, 8)), lastRow(row.size());
        std::vector<Texel> texels(size.x);
        Shrinker shrinker(size, mipSize(size, request.level), request.use);
        for (uint y = 0; y < size.y; ++y, row.swap(lastRow)) {
            expectIntact(spng_decode_row(png.get(), row.data(), row.size()) == (y + 1 < size.y ? 0 : SPNG_EOI), "PNG");
            if (y > 0 && std::memcmp(row.data(), lastRow.data(), row.size()) == 0) {
                shrinker.repeatRow();
                continue;
            }
            for (uint x = 0; x < size.x && !palette.empty(); ++x)
                texels[x] =
                    palette[load<uint8_t>(row, x * bits / 8) >> (8 - bits - x * bits % 8) & (palette.size() - 1)];
            shrinker.addRow(palette.empty() ? Bytes(row) : std::as_bytes(std::span(texels)));
        }
        return shrinker.take();
    }

    uint64_t workingBytes(uint level) const override { return 4 * texelsAt(shrinksByRows(level) ? level : 0); }

private:
    using Context = std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)>;

    Context open() const {
        Context png(spng_ctx_new(0), spng_ctx_free);
        constexpr size_t kMostMetadataBytes = 64 << 20;
        expectIntact(png && spng_set_chunk_limits(png.get(), kMostMetadataBytes, kMostMetadataBytes) == 0 &&
                         spng_set_png_buffer(png.get(), file_.data(), file_.size()) == 0,
                     "PNG");
        return png;
    }

    /// A texel for each value of a sample, or nothing if a texel takes more than a byte.
    std::vector<Texel> paletteOf(spng_ctx* png) const {
        const bool indexed = header_.color_type == SPNG_COLOR_TYPE_INDEXED;
        if (header_.bit_depth > 8 || (!indexed && header_.color_type != SPNG_COLOR_TYPE_GRAYSCALE)) return {};
        spng_plte colors{};
        spng_trns alphas{};
        expectIntact(!indexed || spng_get_plte(png, &colors) == 0, "PNG");
        const bool hasAlphas = spng_get_trns(png, &alphas) == 0;
        std::vector<Texel> palette(size_t{1} << header_.bit_depth);
        for (size_t i = 0; i < palette.size(); ++i) {
            const spng_plte_entry& entry = colors.entries[i];
            palette[i] = indexed
                             ? Texel(entry.red, entry.green, entry.blue,
                                     i < alphas.n_type3_entries ? alphas.type3_alpha[i] : 255)
                             : Texel(uvec3(255 * i / (palette.size() - 1)), hasAlphas && i == alphas.gray ? 0 : 255);
        }
        return palette;
    }

    bool shrinksByRows(uint level) const { return level > 0 && header_.interlace_method == SPNG_INTERLACE_NONE; }

    Bytes file_;
    spng_ihdr header_{};
};

class JpegFile : public ImageFile {
public:
    explicit JpegFile(Bytes file) : file_(file) {
        int width = 0, height = 0, subsampling = 0, colorSpace = 0;
        // This fails for unusual subsampling, which decodes all the same. A damaged header leaves the size at zero.
        tjDecompressHeader3(open().get(), asUnsigned(file), file.size(), &width, &height, &subsampling, &colorSpace);
        expectIntact(width > 0 && height > 0, "JPEG");
        if (colorSpace == TJCS_CMYK || colorSpace == TJCS_YCCK)
            throw UnusableImage("it is a CMYK JPEG; save it as RGB");
        size = {width, height};
        progressive_ = asText(file).find("\xff\xc2") != std::string_view::npos;
    }

    Texture decode(const ImageRequest& request) const override {
        const uint divisor = 1U << scaledLevel(request.level);
        Texture texture = blankLevel({divideRoundingUp(size.x, divisor), divideRoundingUp(size.y, divisor)});
        const Context jpeg = open();
        const int status =
            tjDecompress2(jpeg.get(), asUnsigned(file_), file_.size(), firstTexel(texture), texture.size.x,
                          4 * texture.size.x, texture.size.y, TJPF_RGBA, TJFLAG_ACCURATEDCT | TJFLAG_LIMITSCANS);
        // libjpeg warns of harmless oddities, and of a file that is cut short, whose remainder it fills with grey.
        expectIntact(status == 0 || (tjGetErrorCode(jpeg.get()) == TJERR_WARNING &&
                                     !std::string_view(tjGetErrorStr2(jpeg.get())).starts_with("Premature")),
                     "JPEG");
        return texture;
    }

    /// A progressive file's coefficients are all held at once.
    uint64_t workingBytes(uint level) const override {
        return 4 * texelsAt(scaledLevel(level)) + (progressive_ ? 6 * texelsAt(0) : 0);
    }

private:
    using Context = std::unique_ptr<void, decltype(&tjDestroy)>;

    static Context open() { return {tjInitDecompress(), tjDestroy}; }
    /// The decoder itself scales down to an eighth.
    static uint scaledLevel(uint level) { return std::min(level, 3U); }

    Bytes file_;
    bool progressive_ = false;
};

class WebpFile : public ImageFile {
public:
    explicit WebpFile(Bytes file) : file_(file) {
        expectIntact(WebPGetFeatures(asUnsigned(file), file.size(), &features_) == VP8_STATUS_OK, "WebP");
        size = {features_.width, features_.height};
    }

    Texture decode(const ImageRequest& request) const override {
        Texture texture = blankLevel(mipSize(size, scaledLevel(request.level)));
        WebPDecoderConfig config;
        WebPInitDecoderConfig(&config);
        config.options.use_scaling = texture.size != size ? 1 : 0;
        config.options.scaled_width = texture.size.x;
        config.options.scaled_height = texture.size.y;
        config.output.colorspace = MODE_RGBA;
        config.output.is_external_memory = 1;
        config.output.u.RGBA = {firstTexel(texture), static_cast<int>(4 * texture.size.x), texture.mips[0].size()};
        expectIntact(WebPDecode(asUnsigned(file_), file_.size(), &config) == VP8_STATUS_OK, "WebP");
        return texture;
    }

    uint64_t workingBytes(uint level) const override {
        constexpr int kLossy = 1;
        const bool streams = features_.format == kLossy && features_.has_alpha == 0;
        return 4 * (texelsAt(scaledLevel(level)) + (streams ? 0 : texelsAt(0)));
    }

private:
    /// The library's scaling weighs by alpha, which would spoil an image that holds data there.
    uint scaledLevel(uint level) const { return features_.has_alpha != 0 ? 0 : level; }

    Bytes file_;
    WebPBitstreamFeatures features_{};
};

class AvifFile : public ImageFile {
public:
    explicit AvifFile(Bytes file) : file_(file) {
        const Context avif = open();
        size = {avif->image->width, avif->image->height};
        sampleBytes_ = avif->image->depth > 8 ? 2 : 1;
    }

    Texture decode(const ImageRequest& /*request*/) const override {
        const Context avif = open();
        expectIntact(avifDecoderNextImage(avif.get()) == AVIF_RESULT_OK &&
                         uvec2(avif->image->width, avif->image->height) == size,
                     "AVIF");
        Texture texture = blankLevel(size);
        avifRGBImage rgba;
        avifRGBImageSetDefaults(&rgba, avif->image);
        rgba.depth = 8;
        rgba.pixels = firstTexel(texture);
        rgba.rowBytes = 4 * size.x;
        expectIntact(avifImageYUVToRGB(avif->image, &rgba) == AVIF_RESULT_OK, "AVIF");
        return texture;
    }

    uint64_t workingBytes(uint /*level*/) const override { return (4 + 4 * sampleBytes_) * texelsAt(0); }

private:
    using Context = std::unique_ptr<avifDecoder, decltype(&avifDecoderDestroy)>;

    Context open() const {
        Context avif(avifDecoderCreate(), avifDecoderDestroy);
        if (!avif) throw std::bad_alloc();
        avif->strictFlags = AVIF_STRICT_DISABLED;  // early encoders left out boxes that browsers do without
        expectIntact(avifDecoderSetIOMemory(avif.get(), asUnsigned(file_), file_.size()) == AVIF_RESULT_OK &&
                         avifDecoderParse(avif.get()) == AVIF_RESULT_OK,
                     "AVIF");
        return avif;
    }

    Bytes file_;
    uint sampleBytes_ = 1;
};

class LegacyImageFile : public ImageFile {
public:
    explicit LegacyImageFile(Bytes file) : file_(file) {
        int width = 0, height = 0;
        expectIntact(file.size() <= INT_MAX &&
                         stbi_info_from_memory(asUnsigned(file), file.size(), &width, &height, nullptr) != 0,
                     "image");
        // A BMP file whose rows run downward has a negative height.
        size = {width, std::abs(int64_t{height})};
    }

    Texture decode(const ImageRequest& /*request*/) const override {
        int width = 0, height = 0, channels = 0;
        const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> rgba(
            stbi_load_from_memory(asUnsigned(file_), file_.size(), &width, &height, &channels, 4), stbi_image_free);
        expectIntact(rgba && uvec2(width, height) == size, "image");
        Texture texture = blankLevel(size);
        std::memcpy(firstTexel(texture), rgba.get(), texture.mips[0].size());
        return texture;
    }

    uint64_t workingBytes(uint /*level*/) const override { return 9 * texelsAt(0); }

private:
    Bytes file_;
};

}  // namespace

std::unique_ptr<ImageFile> openPng(Bytes file) {
    return std::make_unique<PngFile>(file);
}

std::unique_ptr<ImageFile> openJpeg(Bytes file) {
    return std::make_unique<JpegFile>(file);
}

std::unique_ptr<ImageFile> openWebp(Bytes file) {
    return std::make_unique<WebpFile>(file);
}

std::unique_ptr<ImageFile> openAvif(Bytes file) {
    return std::make_unique<AvifFile>(file);
}

std::unique_ptr<ImageFile> openLegacyImage(Bytes file) {
    return std::make_unique<LegacyImageFile>(file);
}

}  // namespace farframe::render::gltf
