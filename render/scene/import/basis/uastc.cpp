#include "render/scene/import/basis/uastc.h"

#include <algorithm>
#include <utility>

#include "render/scene/import/image_file.h"

namespace farframe::render::gltf {
namespace {

/// UASTC has only the shapes that ASTC and BC7 have in common, so each is given here by BC7's number.
struct UastcPattern {
    uint8_t shape;
    std::array<uint8_t, 3> subsets;  // UASTC's subset for each of BC7's
};

constexpr UastcPattern kTwoWayPatterns[] = {
    {0, {0, 1}},  {1, {0, 1}},  {2, {1, 0}},  {3, {0, 1}},  {4, {1, 0}},  {5, {0, 1}},  {6, {1, 0}},  {7, {1, 0}},
    {8, {0, 1}},  {9, {1, 0}},  {10, {0, 1}}, {11, {1, 0}}, {12, {1, 0}}, {13, {1, 0}}, {14, {0, 1}}, {15, {1, 0}},
    {17, {1, 0}}, {18, {1, 0}}, {19, {0, 1}}, {20, {0, 1}}, {21, {0, 1}}, {22, {1, 0}}, {23, {1, 0}}, {24, {0, 1}},
    {25, {1, 0}}, {26, {0, 1}}, {29, {1, 0}}, {32, {1, 0}}, {33, {1, 0}}, {52, {1, 0}}};
constexpr UastcPattern kThreeWayPatterns[] = {{4, {0, 1, 2}},  {8, {1, 0, 2}},  {9, {1, 0, 2}},  {10, {1, 2, 0}},
                                              {11, {1, 2, 0}}, {12, {0, 1, 2}}, {13, {0, 2, 1}}, {20, {2, 0, 1}},
                                              {35, {2, 0, 1}}, {36, {1, 0, 2}}, {57, {0, 1, 2}}};
/// Two subsets, which BC7 can only draw with three.
constexpr UastcPattern kMergedPatterns[] = {{10, {0, 1, 0}}, {11, {0, 1, 0}}, {0, {1, 0, 0}},  {2, {0, 1, 0}},
                                            {8, {1, 0, 1}},  {13, {0, 1, 0}}, {1, {0, 1, 1}},  {33, {0, 1, 1}},
                                            {40, {1, 0, 0}}, {20, {0, 1, 0}}, {21, {0, 0, 1}}, {58, {1, 0, 0}},
                                            {3, {0, 0, 1}},  {32, {0, 1, 1}}, {59, {1, 1, 0}}, {34, {1, 0, 0}},
                                            {20, {1, 1, 0}}, {14, {0, 1, 0}}, {31, {1, 0, 0}}};

/// An endpoint's channel is a few bits, and above them a digit in base 3 or 5, or none (base 1).
struct EndpointRange {
    int bits, base;
};

struct UastcMode {
    int code, codeBits;
    int hintBits;  // for transcoding to BC1 and ETC
    int channels;  // 2 for grey and alpha
    int planes;
    int weightBits;
    EndpointRange range;
    int bc7Mode;
    int subsets = 1;
    std::span<const UastcPattern> patterns;
};

constexpr int kSolidCode = 0x17, kSolidCodeBits = 5;

// Modes 0 to 18, but for 8, the solid colour.
constexpr UastcMode kUastcModes[] = {
    {0x01, 4, 15, 3, 1, 4, {6, 3}, 6},
    {0x35, 6, 15, 3, 1, 2, {8, 1}, 6},
    {0x1d, 5, 15, 3, 1, 3, {4, 1}, 1, 2, kTwoWayPatterns},
    {0x03, 5, 15, 3, 1, 2, {2, 3}, 2, 3, kThreeWayPatterns},
    {0x13, 5, 15, 3, 1, 2, {3, 5}, 3, 2, kTwoWayPatterns},
    {0x0b, 5, 15, 3, 1, 3, {8, 1}, 6},
    {0x1b, 5, 15, 3, 2, 2, {5, 5}, 5},
    {0x07, 5, 15, 3, 1, 2, {3, 5}, 2, 2, kMergedPatterns},
    {0x0f, 5, 23, 4, 1, 2, {4, 1}, 7, 2, kTwoWayPatterns},
    {0x02, 3, 17, 4, 1, 4, {4, 3}, 6},
    {0x00, 2, 17, 4, 2, 2, {4, 3}, 5},
    {0x06, 3, 17, 4, 1, 3, {6, 3}, 6},
    {0x1f, 5, 23, 4, 2, 1, {8, 1}, 5},
    {0x0d, 5, 23, 4, 1, 2, {8, 1}, 6},
    {0x05, 7, 23, 2, 1, 4, {8, 1}, 6},
    {0x15, 6, 23, 2, 1, 2, {8, 1}, 7, 2, kTwoWayPatterns},
    {0x25, 6, 23, 2, 2, 2, {8, 1}, 5},
    {0x09, 4, 15, 3, 1, 5, {5, 1}, 6},
};

bool beginsWithCode(Bytes block, int code, int codeBits) {
    return (load<uint8_t>(block, 0) & ((1 << codeBits) - 1)) == code;
}

/// The low `from` bits of `value`, repeated to fill `to` bits.
int repeatBits(int value, int from, int to) {
    int result = 0;
    for (int shift = to - from; shift > -from; shift -= from) result |= shift >= 0 ? value << shift : value >> -shift;
    return result;
}

/// ASTC's "endpoint unquantization", for the ranges that UASTC uses.
int expandEndpoint(int low, int digit, EndpointRange range) {
    if (range.base == 1) return repeatBits(low, range.bits, 8);
    const int upper = low >> 1;
    const auto [spread, step] = range.bits == 2   ? std::pair(upper * 0x116, 93)
                                : range.bits == 3 ? std::pair(upper << 7 | upper << 1 | upper >> 1, 26)
                                : range.bits == 4 ? std::pair(upper << 6 | upper, 22)
                                : range.bits == 5 ? std::pair(upper << 5 | upper >> 3, 6)
                                                  : std::pair(upper << 4 | upper >> 4, 5);
    const int mirror = (low & 1) != 0 ? 0x1ff : 0;
    return (mirror & 0x80) | ((digit * step + spread) ^ mirror) >> 2;
}

/// All the digits come first, five of base 3 or three of base 5 to a number, and then all the bits.
std::array<int, 18> takeEndpointValues(BlockBits& bits, EndpointRange range, int count) {
    std::array<int, 18> values{};
    const int group = range.base == 3 ? 5 : 3;
    for (int first = 0; range.base > 1 && first < count; first += group) {
        const int digits = std::min(group, count - first);
        int number = bits.take(range.base == 3 ? (8 * digits + 4) / 5 : (7 * digits + 2) / 3);
        for (int i = 0; i < digits; ++i, number /= range.base) values[first + i] = number % range.base;
    }
    for (int i = 0; i < count; ++i) values[i] = expandEndpoint(bits.take(range.bits), values[i], range);
    return values;
}

const UastcMode& uastcModeOf(Bytes block) {
    const UastcMode* mode = std::ranges::find_if(
        kUastcModes, [&](const UastcMode& known) { return beginsWithCode(block, known.code, known.codeBits); });
    expectIntact(mode != std::end(kUastcModes), "UASTC");
    return *mode;
}

EndpointBlock unpackUastc(Bytes block, const UastcMode& mode) {
    BlockBits bits(block);
    bits.take(mode.codeBits + mode.hintBits);
    EndpointBlock result;
    UastcPattern pattern{};
    if (!mode.patterns.empty()) {
        const size_t index = bits.take(static_cast<int>(std::bit_width(mode.patterns.size())));
        expectIntact(index < mode.patterns.size(), "UASTC");
        pattern = mode.patterns[index];
        result.partition = {kBc7Modes[mode.bc7Mode].subsets, pattern.shape};
    }
    if (mode.planes == 2) result.looseChannel = mode.channels == 2 ? 3 : bits.take(2);

    const std::array<int, 18> values = takeEndpointValues(bits, mode.range, 2 * mode.channels * mode.subsets);
    for (int i = 0; i < 2 * result.partition.subsets; ++i) {
        const int* value = &values[2 * mode.channels * pattern.subsets[i / 2] + i % 2];
        result.endpoints[i] = mode.channels == 2
                                  ? ivec4(ivec3(value[0]), value[2])
                                  : ivec4(value[0], value[2], value[4], mode.channels == 4 ? value[6] : 255);
    }

    // The first texel of each subset is stored without its highest bit.
    std::array<bool, 3> begun{};
    for (int texel = 0; texel < 16; ++texel) {
        const bool anchor = !std::exchange(begun[pattern.subsets[result.partition.subsetOf(texel)]], true);
        for (int plane = 0; plane < mode.planes; ++plane) {
            const int weight = repeatBits(bits.take(mode.weightBits - (anchor ? 1 : 0)), mode.weightBits, 6);
            result.weights[plane][texel] = weight > 32 ? weight + 1 : weight;
        }
    }
    return result;
}

}  // namespace

BlockTexels decodeUastcBlock(Bytes block) {
    BlockTexels texels{};
    if (beginsWithCode(block, kSolidCode, kSolidCodeBits)) {
        const auto packed = static_cast<uint>(load<uint64_t>(block, 0) >> kSolidCodeBits);
        texels.fill(uvec4(packed) >> uvec4(0, 8, 16, 24) & 255U);
        return texels;
    }
    const EndpointBlock unpacked = unpackUastc(block, uastcModeOf(block));
    for (int texel = 0; texel < 16; ++texel) {
        ivec4 weight(unpacked.weights[0][texel]);
        if (unpacked.looseChannel) weight[*unpacked.looseChannel] = unpacked.weights[1][texel];
        const int first = 2 * unpacked.partition.subsetOf(texel);
        // ASTC blends in 16 bits.
        texels[texel] =
            blendEndpoints(unpacked.endpoints[first] * 257, unpacked.endpoints[first + 1] * 257, weight) >> 8;
    }
    return texels;
}

Bc7Block uastcAsBc7(Bytes block) {
    if (beginsWithCode(block, kSolidCode, kSolidCodeBits)) return encodeBc7(decodeUastcBlock(block));
    const UastcMode& mode = uastcModeOf(block);
    return encodeBc7(unpackUastc(block, mode), mode.bc7Mode);
}

}  // namespace farframe::render::gltf
