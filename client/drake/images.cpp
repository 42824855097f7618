#include "client/drake/images.h"

#include <png.h>

#include <bit>
#include <cmath>
#include <limits>

#include "client/library/error.h"

namespace farframe::drake {
namespace {

constexpr uint16_t kTooFar = 65535;

/// `convert` gets the address of a texel's first channel.
template <typename Element, typename Convert>
auto convertTexels(const Request& request, const client::Array& array, const Convert& convert) {
    const std::span elements = array.elements<Element>();
    const size_t channels = array.info.channels();
    const size_t stride = array.info.size().width() * channels;
    if (channels == 0 || array.info.size().width() < request.width || elements.size() < stride * request.height)
        client::fail(grpc::DATA_LOSS, "The server sent a buffer of the wrong size; check that versions match.");
    std::vector<decltype(convert(elements.data()))> pixels(size_t{request.width} * request.height);
    auto pixel = pixels.begin();
    for (size_t y = 0; y < request.height; ++y) {
        for (size_t x = 0; x < request.width; ++x) *pixel++ = convert(&elements[y * stride + x * channels]);
    }
    return pixels;
}

Image encodePng(const Request& request, uint32_t format, const void* pixels) {
    // The image crosses no slow link, and is read once.
    png_image png{.version = PNG_IMAGE_VERSION,
                  .width = request.width,
                  .height = request.height,
                  .format = format,
                  .flags = PNG_IMAGE_FLAG_FAST};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    std::string bytes(size, '\0');
    if (png_image_write_to_memory(&png, bytes.data(), &size, 0, pixels, 0, nullptr) == 0)
        client::fail(grpc::INTERNAL, "Cannot encode a PNG ({}).", png.message);
    bytes.resize(size);
    return {"image/png", std::move(bytes)};
}

/// One uncompressed strip after one directory (TIFF 6.0, sections 2 and 19).
Image encodeTiff(const Request& request, std::span<const float> pixels) {
    static_assert(std::endian::native == std::endian::little);
    constexpr uint16_t kShort = 3;
    constexpr uint16_t kLong = 4;
    constexpr uint32_t kPixelsAt = 256;
    struct Tag {
        uint16_t id, type;
        uint32_t count, value;
    };
    const auto byteCount = static_cast<uint32_t>(pixels.size_bytes());
    const std::array<Tag, 11> tags = {{
        {256, kLong, 1, request.width},   // ImageWidth
        {257, kLong, 1, request.height},  // ImageLength
        {258, kShort, 1, 32},             // BitsPerSample
        {259, kShort, 1, 1},              // Compression: none
        {262, kShort, 1, 1},              // PhotometricInterpretation: 0 is black
        {273, kLong, 1, kPixelsAt},       // StripOffsets
        {274, kShort, 1, 1},              // Orientation: row 0 at the top
        {277, kShort, 1, 1},              // SamplesPerPixel
        {278, kLong, 1, request.height},  // RowsPerStrip
        {279, kLong, 1, byteCount},       // StripByteCounts
        {339, kShort, 1, 3},              // SampleFormat: floating point
    }};
    std::string bytes = {'I', 'I', 42, 0, 8, 0, 0, 0, static_cast<char>(tags.size()), 0};
    bytes.append(reinterpret_cast<const char*>(tags.data()), sizeof tags).resize(kPixelsAt);
    bytes.append(reinterpret_cast<const char*>(pixels.data()), byteCount);
    return {"image/tiff", std::move(bytes)};
}

}  // namespace

Image colorImage(const Request& request, const client::Array& final) {
    if (final.info.channels() < 3) client::fail(grpc::DATA_LOSS, "The server's `final` has no colour; update it.");
    const auto opaque = [](const uint8_t* texel) { return std::array{texel[0], texel[1], texel[2]}; };
    return encodePng(request, PNG_FORMAT_RGB, convertTexels<uint8_t>(request, final, opaque).data());
}

Image depthImage(const Request& request, const client::Array& depth) {
    const auto metres = [&](const float* texel) {
        if (*texel < request.minDepth) return 0.0F;
        return *texel <= request.maxDepth ? *texel : std::numeric_limits<float>::infinity();
    };
    if (request.maxDepth * 1000 > kTooFar - 1) return encodeTiff(request, convertTexels<float>(request, depth, metres));
    const auto millimetres = [&](const float* texel) {
        const float distance = metres(texel);
        return std::isinf(distance) ? kTooFar : static_cast<uint16_t>(std::lrint(distance * 1000));
    };
    return encodePng(request, PNG_FORMAT_LINEAR_Y, convertTexels<float>(request, depth, millimetres).data());
}

Image labelImage(const Request& request, const client::Array& objectIds, std::span<const LabelColor> colors) {
    const auto colorOf = [&](const uint32_t* id) { return colors[*id < colors.size() ? *id : 0]; };
    return encodePng(request, PNG_FORMAT_RGB, convertTexels<uint32_t>(request, objectIds, colorOf).data());
}

}  // namespace farframe::drake
