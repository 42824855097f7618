#include "render/graph/taps/texel_decoder.h"

#include <algorithm>
#include <cstring>
#include <glm/gtc/color_space.hpp>
#include <glm/gtc/packing.hpp>

namespace farframe::render {
namespace {

/// Channels are read one after the other, from few enough texels to stay in the cache.
constexpr size_t kTexelsPerRun = 512;

/// What each code of a channel stands for.
using ChannelLevels = std::vector<float>;

template <typename Level>
ChannelLevels tabulate(uint bits, Level levelOf) {
    ChannelLevels levels(size_t{1} << bits);
    for (uint code = 0; code < levels.size(); ++code) levels[code] = levelOf(code);
    return levels;
}

template <uint Bits>
const ChannelLevels& fractionLevels() {
    static const ChannelLevels levels = tabulate(Bits, [](uint code) { return code / ((1 << Bits) - 1.0); });
    return levels;
}

/// The floats of 10 and 11 bits are halves with no sign and a shorter mantissa.
template <uint Bits>
const ChannelLevels& floatLevels() {
    static const ChannelLevels levels =
        tabulate(Bits, [](uint code) { return glm::unpackHalf1x16(Bits == 16 ? code : code << (15 - Bits)); });
    return levels;
}

const ChannelLevels& srgbLevels() {
    static const ChannelLevels levels =
        tabulate(8, [](uint code) { return glm::convertSRGBToLinear(dvec3(code / 255.0)).x; });
    return levels;
}

/// The same place in each of a run of texels, and in each one's values.
struct Column {
    std::span<const std::byte> texels;
    size_t texelBytes;
    float* values;
    size_t stride;
    float scale, bias;

    template <typename Word, typename Level>
    void fill(uint word, Level levelOf) const {
        float* value = values;
        for (size_t at = word * sizeof(Word); at < texels.size(); at += texelBytes, value += stride) {
            Word stored;
            std::memcpy(&stored, &texels[at], sizeof stored);
            *value = levelOf(stored) * scale + bias;
        }
    }

    template <typename Word>
    void lookUp(const ChannelLevels& levels, uint word, uint shift = 0) const {
        fill<Word>(word, [shift, table = levels.data(), mask = levels.size() - 1](Word stored) {
            return table[stored >> shift & mask];
        });
    }
};

void readChannel(gpu::Format format, uint channel, const Column& column) {
    using enum gpu::Format;
    switch (format) {
        case r8:
        case rg8:
        case rgba8:
            return column.lookUp<uint8_t>(fractionLevels<8>(), channel);
        case rgba8Srgb:
            return column.lookUp<uint8_t>(channel < 3 ? srgbLevels() : fractionLevels<8>(), channel);
        case rgb10a2:
            return column.lookUp<uint>(channel < 3 ? fractionLevels<10>() : fractionLevels<2>(), 0, 10 * channel);
        case r11g11b10f:
            return column.lookUp<uint>(channel < 2 ? floatLevels<11>() : floatLevels<10>(), 0, 11 * channel);
        case r16f:
        case rg16f:
        case rgba16f:
            return column.lookUp<uint16_t>(floatLevels<16>(), channel);
        case d16:
            return column.lookUp<uint16_t>(fractionLevels<16>(), channel);
        default:
            return column.fill<float>(channel, [](float stored) { return stored; });
    }
}

/// As in source.glsl.
void unfoldOctahedral(std::span<float, 3> value) {
    const vec2 point = vec2(value[0], value[1]) * 2.0F - 1.0F;
    vec3 direction(point, 1 - std::abs(point.x) - std::abs(point.y));
    if (direction.z < 0) {
        direction.x = std::copysign(1 - std::abs(point.y), point.x);
        direction.y = std::copysign(1 - std::abs(point.x), point.y);
    }
    direction = std::max(value[0], value[1]) > 1.0001F ? vec3(0) : glm::normalize(direction);
    for (int axis = 0; axis < 3; ++axis) value[axis] = direction[axis];
}

/// `column` is at the field's first value.
void decodeField(gpu::Format format, uint firstChannel, const Field& field, Column column) {
    const bool isWhole = field.encoding == Encoding::integer || field.encoding == Encoding::displayed;
    column.scale = field.encoding == Encoding::displayed ? 255 : field.scale;
    column.bias = isWhole ? 0.5F : field.bias;
    float* const first = column.values;
    for (uint channel = 0; channel < field.storedChannels(); ++channel, ++column.values)
        readChannel(format, firstChannel + channel, column);
    if (field.encoding == Encoding::plain) return;

    for (size_t texel = 0; texel < column.texels.size() / column.texelBytes; ++texel) {
        const std::span value(first + texel * column.stride, field.components);
        if (isWhole) {
            for (float& component : value) component = std::trunc(component);
        } else {
            unfoldOctahedral(value.first<3>());
        }
    }
}

}  // namespace

size_t TexelDecoder::valuesPerTexel() const {
    size_t count = 0;
    for (const Field& field : fields_) count += field.components;
    return count;
}

void TexelDecoder::decode(std::span<const std::byte> texels, std::vector<float>& values) const {
    const size_t texelBytes = bytesPerTexel(), stride = valuesPerTexel(), count = texels.size() / texelBytes;
    values.resize(count * stride);
    for (size_t first = 0; first < count; first += kTexelsPerRun) {
        Column column{texels.subspan(first * texelBytes, std::min(kTexelsPerRun, count - first) * texelBytes),
                      texelBytes, &values[first * stride], stride};
        uint channel = firstChannel_;
        for (const Field& field : fields_) {
            decodeField(format_, channel, field, column);
            channel += field.storedChannels();
            column.values += field.components;
        }
    }
}

}  // namespace farframe::render
