#include "client/cli/picture_files.h"

#include <turbojpeg.h>
#include <webp/encode.h>

#include <array>
#include <cmath>
#include <filesystem>
#include <glm/glm.hpp>
#include <glm/gtc/color_space.hpp>
#include <memory>

#include "client/library/array_files.h"
#include "client/library/error.h"
#include "client/library/support/files.h"
#include "client/library/support/text.h"

namespace farframe::cli {
namespace {

void writeJpeg(const std::string& path, const uint8_t* rgba, int width, int height) {
    constexpr int kQuality = 95;
    const std::unique_ptr<void, int (*)(void*)> encoder(tjInitCompress(), tjDestroy);
    unsigned long size = tjBufSize(width, height, TJSAMP_444);
    std::string encoded(size, '\0');
    auto* start = reinterpret_cast<unsigned char*>(encoded.data());
    if (tjCompress2(encoder.get(), rgba, width, 0, height, TJPF_RGBX, &start, &size, TJSAMP_444, kQuality,
                    TJFLAG_NOREALLOC | TJFLAG_ACCURATEDCT) != 0) {
        client::fail(grpc::INTERNAL, "Cannot encode JPEG ({}); write a PNG.", tjGetErrorStr2(encoder.get()));
    }
    client::writeFile(path, {std::string_view(encoded).substr(0, size)});
}

void writeWebp(const std::string& path, const uint8_t* rgba, int width, int height) {
    uint8_t* encoded = nullptr;
    const size_t size = WebPEncodeLosslessRGBA(rgba, width, height, 4 * width, &encoded);
    const std::unique_ptr<void, void (*)(void*)> owner(encoded, WebPFree);
    if (size == 0) client::fail(grpc::INTERNAL, "Cannot encode WebP; write a PNG.");
    client::writeFile(path, {{reinterpret_cast<const char*>(encoded), size}});
}

}  // namespace

PictureFormat pictureFormatOf(const std::string& path) {
    const std::string extension = client::lowerCase(std::filesystem::path(path).extension().string());
    if (extension == ".png") return PictureFormat::png;
    if (extension == ".jpg" || extension == ".jpeg") return PictureFormat::jpeg;
    if (extension == ".webp") return PictureFormat::webp;
    if (extension == ".exr") return PictureFormat::exr;
    client::fail(grpc::INVALID_ARGUMENT, "{} names no picture format; end it in .png, .jpg, .webp or .exr.",
                 client::quote(path));
}

void writePicture(const std::string& path, PictureFormat format, const client::Array& picture) {
    const auto width = static_cast<int>(picture.info.size().width());
    const auto height = static_cast<int>(picture.info.size().height());
    if (format == PictureFormat::jpeg) return writeJpeg(path, picture.bytes.data(), width, height);
    if (format == PictureFormat::webp) return writeWebp(path, picture.bytes.data(), width, height);
    client::writeArray(path, format == PictureFormat::png ? client::DumpFormat::png : client::DumpFormat::exr, picture);
}

client::Array finishedPicture(const client::Array& buffer, uint32_t factor) {
    const size_t width = buffer.info.size().width();
    const size_t channels = buffer.info.channels();
    if (buffer.info.type() != v1::Array::TYPE_UINT8 || channels < 3 || buffer.info.layers() != 1)
        client::fail(grpc::DATA_LOSS, "{} is no picture; check the server.", client::quote(buffer.info.address()));
    v1::Array info = buffer.info;
    info.mutable_size()->set_width(info.size().width() / factor);
    info.mutable_size()->set_height(info.size().height() / factor);
    info.set_channels(4);
    info.clear_buffer();
    client::Array picture = client::Array::zeros(info);

    std::array<double, 256> light{};
    for (int byte = 0; byte < 256; ++byte) light[byte] = glm::convertSRGBToLinear(glm::dvec3(byte / 255.0)).x;
    uint8_t* out = picture.bytes.data();
    for (size_t y = 0; y < info.size().height(); ++y) {
        for (size_t x = 0; x < info.size().width(); ++x, out += 4) {
            glm::dvec4 sum(0);
            for (uint32_t i = 0; i < factor * factor; ++i) {
                const uint8_t* in =
                    &buffer.bytes[channels * ((y * factor + i / factor) * width + x * factor + i % factor)];
                const double alpha = channels > 3 ? in[3] : 255;
                sum += glm::dvec4(light[in[0]], light[in[1]], light[in[2]], 1) * alpha;
            }
            if (sum.w == 0) continue;
            const glm::dvec4 mean(glm::convertLinearToSRGB(glm::dvec3(sum) / sum.w) * 255.0, sum.w / (factor * factor));
            for (int channel = 0; channel < 4; ++channel)
                out[channel] = static_cast<uint8_t>(std::lround(mean[channel]));
        }
    }
    return picture;
}

}  // namespace farframe::cli
