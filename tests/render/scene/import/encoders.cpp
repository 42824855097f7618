#include "tests/render/scene/import/encoders.h"

#include <avif/avif.h>
#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>
#include <meshoptimizer.h>
#include <spng.h>
#include <turbojpeg.h>
#include <webp/encode.h>

namespace farframe::test {
namespace {

File takeOver(void* data, size_t size, void (*release)(void*)) {
    File file = bytesOf({static_cast<const char*>(data), size});
    release(data);
    return file;
}

constexpr size_t kRoomForEncoding = 1 << 16;

}  // namespace

File encodePng(render::uvec2 size, PngColor color, uint8_t bitDepth, const File& rows,
               const std::vector<Rgba>& palette) {
    const std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)> png(spng_ctx_new(SPNG_CTX_ENCODER), spng_ctx_free);
    spng_set_option(png.get(), SPNG_ENCODE_TO_BUFFER, 1);
    spng_ihdr header{size.x, size.y, bitDepth, static_cast<uint8_t>(color)};
    spng_set_ihdr(png.get(), &header);
    if (!palette.empty()) {
        spng_plte colors{};
        spng_trns alphas{};
        for (const Rgba& entry : palette) {
            colors.entries[colors.n_entries++] = {entry.r, entry.g, entry.b};
            alphas.type3_alpha[alphas.n_type3_entries++] = entry.a;
        }
        spng_set_plte(png.get(), &colors);
        spng_set_trns(png.get(), &alphas);
    }
    int error = spng_encode_image(png.get(), rows.data(), rows.size(), SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE);
    if (error != 0) throw std::logic_error(spng_strerror(error));
    size_t length = 0;
    void* data = spng_get_png_buffer(png.get(), &length, &error);
    return takeOver(data, length, std::free);
}

File encodePng(render::uvec2 size, const std::vector<Rgba>& texels) {
    return encodePng(size, PngColor::rgba, 8, bytesOf(texels));
}

File encodeJpeg(render::uvec2 size, const std::vector<Rgba>& texels) {
    const std::unique_ptr<void, decltype(&tjDestroy)> jpeg(tjInitCompress(), tjDestroy);
    unsigned char* data = nullptr;
    unsigned long length = 0;
    tjCompress2(jpeg.get(), &texels[0].r, size.x, 0, size.y, TJPF_RGBA, &data, &length, TJSAMP_444, 100, 0);
    return takeOver(data, length, [](void* buffer) { tjFree(static_cast<unsigned char*>(buffer)); });
}

File encodeWebp(render::uvec2 size, const std::vector<Rgba>& texels) {
    uint8_t* data = nullptr;
    const size_t length = WebPEncodeLosslessRGBA(&texels[0].r, size.x, size.y, 4 * size.x, &data);
    return takeOver(data, length, WebPFree);
}

File encodeAvif(render::uvec2 size, std::vector<Rgba> texels) {
    const std::unique_ptr<avifImage, decltype(&avifImageDestroy)> image(
        avifImageCreate(size.x, size.y, 8, AVIF_PIXEL_FORMAT_YUV444), avifImageDestroy);
    image->matrixCoefficients = AVIF_MATRIX_COEFFICIENTS_IDENTITY;
    avifRGBImage rgba;
    avifRGBImageSetDefaults(&rgba, image.get());
    rgba.pixels = &texels[0].r;
    rgba.rowBytes = 4 * size.x;
    const std::unique_ptr<avifEncoder, decltype(&avifEncoderDestroy)> encoder(avifEncoderCreate(), avifEncoderDestroy);
    encoder->maxQuantizer = encoder->maxQuantizerAlpha = AVIF_QUANTIZER_LOSSLESS;
    avifRWData file{};
    if (avifImageRGBToYUV(image.get(), &rgba) != AVIF_RESULT_OK ||
        avifEncoderWrite(encoder.get(), image.get(), &file) != AVIF_RESULT_OK)
        throw std::logic_error("cannot encode AVIF");
    return takeOver(file.data, file.size, avifFree);
}

File ddsFile(render::uvec2 size, uint32_t dxgiFormat, uint32_t mipCount, const File& blocks) {
    std::vector<uint32_t> header{0x20534444 /* "DDS " */, 124, 0x21007, size.y, size.x, 0, 0, mipCount};
    header.resize(19);
    header.insert(header.end(), {32, 4, 0x30315844 /* "DX10" */});
    header.resize(32);
    header.insert(header.end(), {dxgiFormat, 3, 0, 1, 0});
    File file = bytesOf(header);
    file.insert(file.end(), blocks.begin(), blocks.end());
    return file;
}

File encodeMeshoptVertices(const File& vertices, size_t stride) {
    std::vector<unsigned char> out(kRoomForEncoding);
    out.resize(meshopt_encodeVertexBuffer(out.data(), out.size(), vertices.data(), vertices.size() / stride, stride));
    return bytesOf(out);
}

File encodeMeshoptTriangles(const std::vector<uint32_t>& indices) {
    std::vector<unsigned char> out(kRoomForEncoding);
    out.resize(meshopt_encodeIndexBuffer(out.data(), out.size(), indices.data(), indices.size()));
    return bytesOf(out);
}

File encodeMeshoptSequence(const std::vector<uint32_t>& indices) {
    std::vector<unsigned char> out(kRoomForEncoding);
    out.resize(meshopt_encodeIndexSequence(out.data(), out.size(), indices.data(), indices.size()));
    return bytesOf(out);
}

File encodeDraco(const std::vector<render::vec3>& corners, const std::vector<Rgba>& colors, bool edgebreaker) {
    draco::TriangleSoupMeshBuilder builder;
    builder.Start(corners.size() / 3);
    const int position = builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
    const int color = builder.AddAttribute(draco::GeometryAttribute::COLOR, 4, draco::DT_UINT8);
    for (size_t i = 0; i < corners.size(); i += 3) {
        const draco::FaceIndex face(i / 3);
        builder.SetAttributeValuesForFace(position, face, &corners[i], &corners[i + 1], &corners[i + 2]);
        builder.SetAttributeValuesForFace(color, face, &colors[i], &colors[i + 1], &colors[i + 2]);
    }
    draco::Encoder encoder;
    encoder.SetEncodingMethod(edgebreaker ? draco::MESH_EDGEBREAKER_ENCODING : draco::MESH_SEQUENTIAL_ENCODING);
    encoder.SetAttributeQuantization(draco::GeometryAttribute::POSITION, 14);
    draco::EncoderBuffer buffer;
    if (!encoder.EncodeMeshToBuffer(*builder.Finalize(), &buffer).ok()) throw std::logic_error("Draco cannot encode");
    return bytesOf({buffer.data(), buffer.size()});
}

}  // namespace farframe::test
