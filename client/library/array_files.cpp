#include "client/library/array_files.h"

#include <OpenEXR/ImfChannelList.h>
#include <OpenEXR/ImfFrameBuffer.h>
#include <OpenEXR/ImfHeader.h>
#include <OpenEXR/ImfInputFile.h>
#include <OpenEXR/ImfOutputFile.h>
#include <OpenEXR/ImfStdIO.h>
#include <fmt/format.h>
#include <png.h>

#include <algorithm>
#include <cmath>

#include "client/library/error.h"
#include "client/library/support/files.h"
#include "client/library/support/text.h"

namespace farframe::client {
namespace {

std::string_view bytesAsText(const std::vector<uint8_t>& bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

[[noreturn]] void failMismatch(const std::string& path) {
    fail(grpc::DATA_LOSS, "{} is not what its frame.json describes; dump it again.", quote(path));
}

// NPY 1.0, as numpy.lib.format documents it.

std::string npyHeader(const v1::Array& info) {
    const char* type = info.type() == v1::Array::TYPE_UINT8    ? "|u1"
                       : info.type() == v1::Array::TYPE_UINT32 ? "<u4"
                                                               : "<f4";
    std::string fields =
        fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({}), }}", type, fmt::join(shapeOf(info), ", "));
    const std::string magic("\x93NUMPY\x01\x00", 8);
    constexpr size_t kAlignment = 64;
    fields.append(kAlignment - 1 - (magic.size() + 2 + fields.size()) % kAlignment, ' ').append("\n");
    return magic + static_cast<char>(fields.size() & 0xFF) + static_cast<char>(fields.size() >> 8) + fields;
}

void readNpy(const std::string& path, Array& array) {
    const std::string content = readFile(path);
    const std::string header = npyHeader(array.info);
    if (!content.starts_with(header) || content.size() != header.size() + array.bytes.size()) failMismatch(path);
    std::ranges::copy(std::string_view(content).substr(header.size()), array.bytes.begin());
}

// PNG.

void writePng(const std::string& path, const Array& array) {
    if (array.info.type() != v1::Array::TYPE_UINT8 || array.info.channels() != 4)
        fail(grpc::INVALID_ARGUMENT, "PNG cannot hold the values of {}; use EXR or NPY.", quote(array.info.address()));
    png_image image{.version = PNG_IMAGE_VERSION,
                    .width = array.info.size().width(),
                    .height = array.info.size().height() * array.info.layers(),
                    .format = PNG_FORMAT_RGBA};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string encoded(size, '\0');
    if (png_image_write_to_memory(&image, encoded.data(), &size, 0, array.bytes.data(), 0, nullptr) == 0)
        fail(grpc::INTERNAL, "Cannot encode {} as PNG ({}); use NPY.", quote(array.info.address()), image.message);
    writeFile(path, {std::string_view(encoded).substr(0, size)});
}

void readPng(const std::string& path, Array& array) {
    const std::string encoded = readFile(path);
    png_image image{.version = PNG_IMAGE_VERSION};
    if (png_image_begin_read_from_memory(&image, encoded.data(), encoded.size()) == 0) failMismatch(path);
    image.format = PNG_FORMAT_RGBA;
    const bool fits =
        image.width == array.info.size().width() && size_t{4} * image.width * image.height == array.bytes.size();
    const bool read = fits && png_image_finish_read(&image, nullptr, array.bytes.data(), 0, nullptr) != 0;
    png_image_free(&image);
    if (!read) failMismatch(path);
}

// EXR. It is linear by definition, so 8-bit sRGB is stored decoded (IEC 61966-2-1), which loses nothing.

using ByteLevels = std::array<float, 256>;

/// What each byte stands for in a channel; rising.
const ByteLevels& levelsOfChannel(size_t channel) {
    static const std::array<ByteLevels, 2> levels = [] {
        std::array<ByteLevels, 2> table{};
        for (size_t byte = 0; byte < 256; ++byte) {
            const float level = static_cast<float>(byte) / 255;
            table[0][byte] = level <= 0.04045F ? level / 12.92F : std::pow((level + 0.055F) / 1.055F, 2.4F);
            table[1][byte] = level;
        }
        return table;
    }();
    return levels[channel < 3 ? 0 : 1];
}

/// Four-byte elements at `elements`, with the layers one below the other.
Imf::FrameBuffer exrFrameBuffer(const v1::Array& info, const void* elements) {
    const Imf::PixelType type = info.type() == v1::Array::TYPE_UINT32 ? Imf::UINT : Imf::FLOAT;
    const size_t texelBytes = size_t{4} * info.channels();
    char* channelStart = static_cast<char*>(const_cast<void*>(elements));
    Imf::FrameBuffer frameBuffer;
    for (const std::string& name : exrChannelNames(info)) {
        frameBuffer.insert(name, Imf::Slice(type, channelStart, texelBytes, texelBytes * info.size().width()));
        channelStart += 4;
    }
    return frameBuffer;
}

Imf::Header exrHeader(const v1::Array& info) {
    Imf::Header header(static_cast<int>(info.size().width()), static_cast<int>(info.size().height() * info.layers()));
    const Imf::Channel channel(info.type() == v1::Array::TYPE_UINT32 ? Imf::UINT : Imf::FLOAT);
    for (const std::string& name : exrChannelNames(info)) header.channels().insert(name, channel);
    // Many viewers refuse red and green without blue. A channel that has no data is written as zeros.
    if (info.channels() == 2) header.channels().insert("B", channel);
    return header;
}

void writeExr(const std::string& path, const Array& array) {
    std::vector<float> linear;
    if (array.info.type() == v1::Array::TYPE_UINT8) {
        linear.resize(array.bytes.size());
        for (size_t i = 0; i < linear.size(); ++i)
            linear[i] = levelsOfChannel(i % array.info.channels())[array.bytes[i]];
    }
    Imf::StdOSStream encoded;
    {
        const Imf::Header header = exrHeader(array.info);
        Imf::OutputFile file(encoded, header);
        file.setFrameBuffer(
            exrFrameBuffer(array.info, linear.empty() ? static_cast<const void*>(array.bytes.data()) : linear.data()));
        file.writePixels(header.dataWindow().max.y + 1);
    }
    writeFile(path, {encoded.str()});
}

void readExr(const std::string& path, Array& array) {
    std::vector<float> linear(array.info.type() == v1::Array::TYPE_UINT8 ? array.bytes.size() : 0);
    Imf::StdISStream encoded;
    encoded.str(readFile(path));
    try {
        Imf::InputFile file(encoded);
        const Imf::Header expected = exrHeader(array.info);
        if (file.header().dataWindow() != expected.dataWindow() || !(file.header().channels() == expected.channels()))
            failMismatch(path);
        file.setFrameBuffer(
            exrFrameBuffer(array.info, linear.empty() ? static_cast<void*>(array.bytes.data()) : linear.data()));
        file.readPixels(0, expected.dataWindow().max.y);
    } catch (const std::exception&) {
        failMismatch(path);
    }
    for (size_t i = 0; i < linear.size(); ++i) {
        const ByteLevels& levels = levelsOfChannel(i % array.info.channels());
        // Searching a little below allows for another machine's rounding of pow.
        array.bytes[i] = std::lower_bound(levels.begin(), levels.end() - 1, linear[i] * 0.999F) - levels.begin();
    }
}

}  // namespace

std::string extensionOf(DumpFormat format) {
    return format == DumpFormat::exr ? "exr" : format == DumpFormat::png ? "png" : "npy";
}

DumpFormat formatNamed(const std::string& extension) {
    for (const DumpFormat format : {DumpFormat::exr, DumpFormat::png, DumpFormat::npy}) {
        if (extensionOf(format) == extension) return format;
    }
    fail(grpc::INVALID_ARGUMENT, "Unknown format {}; choose exr, png or npy.", quote(extension));
}

std::vector<size_t> shapeOf(const v1::Array& info) {
    std::vector<size_t> shape = {info.size().height(), info.size().width()};
    if (info.layers() > 1) shape.insert(shape.begin(), info.layers());
    if (info.channels() > 1) shape.push_back(info.channels());
    return shape;
}

std::vector<std::string> exrChannelNames(const v1::Array& info) {
    if (info.channels() == 1) return {"Y"};
    // Viewers blend by A, so a fourth channel that is a field of its own must not be called that.
    const auto& fields = info.buffer().meaning().fields();
    const bool hasAlpha = fields.empty() || fields[0].components() == 4;
    std::vector<std::string> names(info.channels());
    for (uint32_t channel = 0; channel < info.channels(); ++channel)
        names[channel] = channel < (hasAlpha ? 4 : 3) ? std::string(1, "RGBA"[channel]) : fmt::format("C{}", channel);
    return names;
}

void writeArray(const std::string& path, DumpFormat format, const Array& array) {
    if (format == DumpFormat::exr) return writeExr(path, array);
    if (format == DumpFormat::png) return writePng(path, array);
    writeFile(path, {npyHeader(array.info), bytesAsText(array.bytes)});
}

Array readArray(const std::string& path, DumpFormat format, const v1::Array& info) {
    Array array = Array::zeros(info);
    (format == DumpFormat::exr ? readExr : format == DumpFormat::png ? readPng : readNpy)(path, array);
    return array;
}

}  // namespace farframe::client
