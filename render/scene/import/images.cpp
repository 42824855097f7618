#include "render/scene/import/images.h"

#include <fmt/core.h>
#include <spng.h>
#include <turbojpeg.h>
#include <webp/decode.h>

#include <memory>

#include "render/scene/import/container.h"
#include "render/scene/import/dds.h"

namespace farframe::render::gltf {
namespace {

auto openPng(Bytes file) {
    std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)> png(spng_ctx_new(0), spng_ctx_free);
    constexpr size_t kMostMetadataBytes = 64 << 20;
    expectIntact(png && spng_set_chunk_limits(png.get(), kMostMetadataBytes, kMostMetadataBytes) == 0 &&
                     spng_set_png_buffer(png.get(), file.data(), file.size()) == 0,
                 "PNG");
    return png;
}

uvec2 pngSize(Bytes file) {
    spng_ihdr header{};
    expectIntact(spng_get_ihdr(openPng(file).get(), &header) == 0, "PNG");
    return {header.width, header.height};
}

/// Gamma and colour profiles are ignored, as glTF demands.
void decodePng(Bytes file, uvec2 /*size*/, std::span<unsigned char> rgba) {
    expectIntact(
        spng_decode_image(openPng(file).get(), rgba.data(), rgba.size(), SPNG_FMT_RGBA8, SPNG_DECODE_TRNS) == 0, "PNG");
}

auto openJpeg() {
    return std::unique_ptr<void, decltype(&tjDestroy)>(tjInitDecompress(), tjDestroy);
}

/// libjpeg warns of harmless oddities, and of a file that is cut short, whose remainder it fills with grey.
bool jpegSucceeded(int status, tjhandle jpeg) {
    return status == 0 ||
           (tjGetErrorCode(jpeg) == TJERR_WARNING && !std::string_view(tjGetErrorStr2(jpeg)).starts_with("Premature"));
}

uvec2 jpegSize(Bytes file) {
    const auto jpeg = openJpeg();
    int width = 0, height = 0, subsampling = 0, colorSpace = 0;
    // This fails for unusual subsampling, which decodes all the same. A damaged header leaves the size at zero.
    tjDecompressHeader3(jpeg.get(), asUnsigned(file), file.size(), &width, &height, &subsampling, &colorSpace);
    expectIntact(width > 0 && height > 0, "JPEG");
    if (colorSpace == TJCS_CMYK || colorSpace == TJCS_YCCK) throw UnusableImage("it is a CMYK JPEG; save it as RGB");
    return {width, height};
}

void decodeJpeg(Bytes file, uvec2 size, std::span<unsigned char> rgba) {
    const auto jpeg = openJpeg();
    const int status = tjDecompress2(jpeg.get(), asUnsigned(file), file.size(), rgba.data(), size.x, 0, size.y,
                                     TJPF_RGBA, TJFLAG_ACCURATEDCT | TJFLAG_LIMITSCANS);
    expectIntact(jpegSucceeded(status, jpeg.get()), "JPEG");
}

uvec2 webpSize(Bytes file) {
    int width = 0, height = 0;
    expectIntact(WebPGetInfo(asUnsigned(file), file.size(), &width, &height) != 0, "WebP");
    return {width, height};
}

void decodeWebp(Bytes file, uvec2 size, std::span<unsigned char> rgba) {
    expectIntact(WebPDecodeRGBAInto(asUnsigned(file), file.size(), rgba.data(), rgba.size(), 4 * size.x) != nullptr,
                 "WebP");
}

struct ImageCodec {
    std::string_view magic;
    uvec2 (*size)(Bytes file);
    void (*decode)(Bytes file, uvec2 size, std::span<unsigned char> rgba);
};

const ImageCodec& codecFor(Bytes file) {
    static constexpr ImageCodec kCodecs[] = {
        {"\x89PNG", pngSize, decodePng}, {"\xff\xd8\xff", jpegSize, decodeJpeg}, {"RIFF", webpSize, decodeWebp}};
    for (const ImageCodec& codec : kCodecs) {
        if (asText(file).starts_with(codec.magic)) return codec;
    }
    if (isGitLfsPointer(file)) throw UnusableImage("it is a Git LFS pointer; fetch it with 'git lfs pull'");
    throw UnusableImage("it is not PNG, JPEG, WebP or DDS; convert it to one of these");
}

}  // namespace

void expectIntact(bool intact, std::string_view format) {
    if (!intact) throw UnusableImage(fmt::format("its {} data is damaged; save it again", format));
}

uvec2 imageSize(Bytes file) {
    return isDds(file) ? ddsSize(file) : codecFor(file).size(file);
}

Texture decodeImage(Bytes file, const TextureUse& use, const ImportOptions& options) {
    if (isDds(file)) return decodeDds(file, use, options);
    Texture texture{.srgb = use.content == TextureContent::color, .size = imageSize(file)};
    Array<std::byte>& rgba = texture.mips.emplace_back(size_t{4} * texture.size.x * texture.size.y);
    codecFor(file).decode(file, texture.size, {reinterpret_cast<unsigned char*>(rgba.data()), rgba.size()});
    addMips(texture, use, options.mipSharpening);
    return texture;
}

}  // namespace farframe::render::gltf
