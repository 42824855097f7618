#include "render/scene/import/environment_file.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "render/base/error.h"
#include "render/base/text.h"
#include "render/scene/import/container.h"
#include "render/scene/import/json.h"

namespace farframe::render {
namespace {

/// All that can be refused is refused here, from the header alone.
Environment blankEnvironment(const std::string& name, int64_t width, int64_t height, const ImportOptions& options) {
    if (width < 1 || height < 1) throw std::runtime_error("it has no pixels");
    if (width > kLargestEnvironment.x || height > kLargestEnvironment.y)
        fail(ErrorKind::limitExceeded, "The environment {} is {}x{} pixels; scale it down to {}x{} or less.",
             quote(name), width, height, kLargestEnvironment.x, kLargestEnvironment.y);
    const auto checkBudget = [&](uint64_t budget, uint64_t texelBytes, ErrorKind kind, std::string_view memory) {
        const uint64_t bytes = texelBytes * width * height;
        if (budget == 0 || bytes <= budget) return;
        fail(kind, "The environment {} needs {} MiB of {}, and there are {}; scale it down.", quote(name), bytes >> 20,
             memory, budget >> 20);
    };
    constexpr uint64_t kHalvesWithMips = 11;
    checkBudget(options.deviceBudget, kHalvesWithMips, ErrorKind::limitExceeded, "device memory");
    checkBudget(options.memoryBudget, sizeof(vec3), ErrorKind::outOfMemory, "memory");
    return {gltf::validUtf8(name), uvec2(width, height)};
}

/// Reads Radiance's RGBE pictures (Ward 1991). stb_image would take a file that is cut short for a whole one.
class RadianceReader {
public:
    explicit RadianceReader(std::string_view file) : rest_(file) {}

    Environment read(const std::string& name, const ImportOptions& options) {
        for (std::string_view line = takeLine(); !line.empty(); line = takeLine()) {
            if (line.starts_with("FORMAT=") && line.find("rgbe") == std::string_view::npos)
                throw std::runtime_error("its colours are not RGB");
        }
        std::istringstream resolution{std::string(takeLine())};
        std::string rows, columns;
        int64_t width = 0, height = 0;
        resolution >> rows >> height >> columns >> width;
        if ((rows != "-Y" && rows != "+Y") || columns != "+X")
            throw std::runtime_error("its size line is not -Y h +X w");

        Environment environment = blankEnvironment(name, width, height, options);
        environment.radiance.reserve(width * height);
        std::vector<Rgbe> row(width);
        for (int64_t y = 0; y < height; ++y) {
            readRow(row);
            for (const Rgbe& pixel : row)
                environment.radiance.push_back(pixel.w == 0 ? vec3(0) : vec3(pixel) * std::ldexp(1.0F, pixel.w - 136));
        }
        const auto rowAt = [&](int64_t y) { return environment.radiance.begin() + y * width; };
        for (int64_t y = 0; rows == "+Y" && y < height / 2; ++y)
            std::swap_ranges(rowAt(y), rowAt(y + 1), rowAt(height - 1 - y));
        return environment;
    }

private:
    using Rgbe = glm::vec<4, uint8_t>;

    std::string_view take(size_t count) {
        if (count > rest_.size()) throw std::runtime_error("it is cut short");
        return std::exchange(rest_, rest_.substr(count)).substr(0, count);
    }
    uint8_t takeByte() { return take(1)[0]; }
    std::string_view takeLine() {
        const std::string_view line = take(std::min(rest_.find('\n'), rest_.size()) + 1);
        return line.substr(0, line.find_last_not_of("\r\n") + 1);
    }

    void readRow(std::span<Rgbe> row) {
        const std::string runLengthMark{2, 2, static_cast<char>(row.size() >> 8), static_cast<char>(row.size())};
        if (row.size() < 8 || !rest_.starts_with(runLengthMark)) {
            std::memcpy(row.data(), take(row.size_bytes()).data(), row.size_bytes());
            return;
        }
        take(runLengthMark.size());
        for (int channel = 0; channel < 4; ++channel) {
            for (size_t x = 0; x < row.size();) {
                const uint8_t code = takeByte();
                const bool repeats = code > 128;
                const size_t count = repeats ? code - 128 : code;
                if (count == 0 || x + count > row.size()) throw std::runtime_error("a row is damaged");
                const std::string_view values = take(repeats ? 1 : count);
                for (size_t i = 0; i < count; ++i) row[x++][channel] = values[repeats ? 0 : i];
            }
        }
    }

    std::string_view rest_;
};

class ExrMemoryStream : public Imf::IStream {
public:
    explicit ExrMemoryStream(std::string_view file) : Imf::IStream("environment"), file_(file) {}

    bool read(char* out, int count) override {
        if (position_ > file_.size() || static_cast<size_t>(count) > file_.size() - position_)
            throw std::runtime_error("it is cut short");
        position_ += file_.copy(out, count, position_);
        return position_ < file_.size();
    }
    uint64_t tellg() override { return position_; }
    void seekg(uint64_t position) override { position_ = position; }

private:
    std::string_view file_;
    uint64_t position_ = 0;
};

Environment readExr(const std::string& name, std::string_view file, const ImportOptions& options) {
    // Opening a file allocates for the size that it claims, so its header is checked apart first.
    ExrMemoryStream headerStream(file), stream(file);
    std::array<int, 2> magicAndVersion{};
    headerStream.read(reinterpret_cast<char*>(magicAndVersion.data()), sizeof magicAndVersion);
    Imf::Header header;
    header.readFrom(headerStream, magicAndVersion[1]);
    const Imath::Box2i window = header.dataWindow();
    Environment environment = blankEnvironment(name, int64_t{window.max.x} - window.min.x + 1,
                                               int64_t{window.max.y} - window.min.y + 1, options);
    const bool grey = header.channels().findChannel("R") == nullptr;
    if (grey && (header.channels().findChannel("Y") == nullptr || header.channels().findChannel("RY") != nullptr))
        throw std::runtime_error("it has no channels named R, G and B");

    Imf::InputFile input(stream, 0);
    environment.radiance.resize(size_t{environment.size.x} * environment.size.y);
    Imf::FrameBuffer frame;
    for (int channel = 0; const char* channelName : {grey ? "Y" : "R", "G", "B"})
        frame.insert(channelName,
                     Imf::Slice::Make(Imf::FLOAT, &environment.radiance[0][channel++], window, sizeof(vec3)));
    input.setFrameBuffer(frame);
    input.readPixels(window.min.y, window.max.y);
    if (grey) {
        for (vec3& texel : environment.radiance) texel = vec3(texel.r);
    }
    return environment;
}

/// A sun that overflowed its half floats becomes the brightest of them.
float usableRadiance(float value) {
    constexpr float kLargestHalf = 65'504, kBrightest = 1e18F;
    return value > 0 ? (std::isinf(value) ? kLargestHalf : std::min(value, kBrightest)) : 0;
}

}  // namespace

Environment importEnvironment(const std::string& name, std::span<const std::byte> file, const ImportOptions& options) {
    gltf::refuseGitLfsPointer(name, file);
    const std::string_view content = gltf::asText(file);
    const bool radiance = content.starts_with("#?");
    if (!radiance && !content.starts_with("v/1\x01"))
        fail(ErrorKind::unsupported, "The environment {} is neither Radiance nor OpenEXR; convert it to .hdr or .exr.",
             quote(name));
    try {
        Environment environment =
            radiance ? RadianceReader(content).read(name, options) : readExr(name, content, options);
        for (vec3& texel : environment.radiance)
            texel = {usableRadiance(texel.r), usableRadiance(texel.g), usableRadiance(texel.b)};
        return environment;
    } catch (const Error&) {
        throw;
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& problem) {
        fail(ErrorKind::invalidArgument, "The environment {} cannot be read ({}); save it again as RGB .hdr or .exr.",
             quote(name), quote(problem.what()));
    }
}

}  // namespace farframe::render
