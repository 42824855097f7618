#include "render/scene/import/bptc.h"

#include <algorithm>
#include <glm/packing.hpp>

namespace farframe::render::gltf {
namespace {

/// One bit a texel: its subset.
constexpr uint16_t kTwoSubsets[64] = {
    0xcccc, 0x8888, 0xeeee, 0xecc8, 0xc880, 0xfeec, 0xfec8, 0xec80, 0xc800, 0xffec, 0xfe80, 0xe800, 0xffe8,
    0xff00, 0xfff0, 0xf000, 0xf710, 0x008e, 0x7100, 0x08ce, 0x008c, 0x7310, 0x3100, 0x8cce, 0x088c, 0x3110,
    0x6666, 0x366c, 0x17e8, 0x0ff0, 0x718e, 0x399c, 0xaaaa, 0xf0f0, 0x5a5a, 0x33cc, 0x3c3c, 0x55aa, 0x9696,
    0xa55a, 0x73ce, 0x13c8, 0x324c, 0x3bdc, 0x6996, 0xc33c, 0x9966, 0x0660, 0x0272, 0x04e4, 0x4e40, 0x2720,
    0xc936, 0x936c, 0x39c6, 0x639c, 0x9336, 0x9cc6, 0x817e, 0xe718, 0xccf0, 0x0fcc, 0x7744, 0xee22};
constexpr uint8_t kTwoSubsetAnchors[64] = {15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
                                           15, 2,  8,  2,  2,  8,  8,  15, 2,  8,  2,  2,  8,  8,  2,  2,
                                           15, 15, 6,  8,  2,  8,  15, 15, 2,  8,  2,  2,  2,  15, 15, 6,
                                           6,  2,  6,  8,  15, 15, 2,  2,  15, 15, 15, 15, 15, 2,  2,  15};

/// Two bits a texel.
constexpr uint32_t kThreeSubsets[64] = {
    0xaa685050, 0x6a5a5040, 0x5a5a4200, 0x5450a0a8, 0xa5a50000, 0xa0a05050, 0x5555a0a0, 0x5a5a5050,
    0xaa550000, 0xaa555500, 0xaaaa5500, 0x90909090, 0x94949494, 0xa4a4a4a4, 0xa9a59450, 0x2a0a4250,
    0xa5945040, 0x0a425054, 0xa5a5a500, 0x55a0a0a0, 0xa8a85454, 0x6a6a4040, 0xa4a45000, 0x1a1a0500,
    0x0050a4a4, 0xaaa59090, 0x14696914, 0x69691400, 0xa08585a0, 0xaa821414, 0x50a4a450, 0x6a5a0200,
    0xa9a58000, 0x5090a0a8, 0xa8a09050, 0x24242424, 0x00aa5500, 0x24924924, 0x24499224, 0x50a50a50,
    0x500aa550, 0xaaaa4444, 0x66660000, 0xa5a0a5a0, 0x50a050a0, 0x69286928, 0x44aaaa44, 0x66666600,
    0xaa444444, 0x54a854a8, 0x95809580, 0x96969600, 0xa85454a8, 0x80959580, 0xaa141414, 0x96960000,
    0xaaaa1414, 0xa05050a0, 0xa0a5a5a0, 0x96000000, 0x40804080, 0xa9a8a9a8, 0xaaaaaa44, 0x2a4a5254};
constexpr uint8_t kThreeSubsetAnchors[64][2] = {
    {3, 15},  {3, 8},  {8, 15},  {3, 15}, {8, 15},  {3, 15}, {3, 15},  {8, 15}, {8, 15},  {8, 15}, {6, 15},
    {6, 15},  {6, 15}, {5, 15},  {3, 15}, {3, 8},   {3, 15}, {3, 8},   {8, 15}, {3, 15},  {3, 15}, {3, 8},
    {6, 15},  {8, 10}, {3, 5},   {8, 15}, {6, 8},   {6, 10}, {8, 15},  {5, 15}, {10, 15}, {8, 15}, {8, 15},
    {3, 15},  {3, 15}, {5, 10},  {6, 10}, {8, 10},  {8, 9},  {10, 15}, {6, 15}, {3, 15},  {8, 15}, {5, 15},
    {3, 15},  {6, 15}, {6, 15},  {8, 15}, {3, 15},  {3, 15}, {5, 15},  {5, 15}, {5, 15},  {8, 15}, {5, 15},
    {10, 15}, {5, 15}, {10, 15}, {8, 15}, {13, 15}, {3, 15}, {12, 15}, {3, 15}, {3, 8}};

/// Each texel's place between its endpoints, in 64ths.
std::array<int, 16> takeWeights(BlockBits& bits, const Partition& partition, int indexBits) {
    const int steps = (1 << indexBits) - 1;
    std::array<int, 16> weights{};
    for (int texel = 0; texel < 16; ++texel)
        weights[texel] = (64 * bits.take(indexBits - (partition.isAnchor(texel) ? 1 : 0)) + steps / 2) / steps;
    return weights;
}

std::array<ivec4, 6> takeBc7Endpoints(BlockBits& bits, const Bc7Mode& mode) {
    const ivec4 stored(ivec3(mode.colorBits), mode.alphaBits);
    std::array<ivec4, 6> endpoints{};
    for (int channel = 0; channel < 4; ++channel) {
        for (int i = 0; i < 2 * mode.subsets; ++i) endpoints[i][channel] = bits.take(stored[channel]);
    }
    const int extra = mode.lowBitsPerSubset > 0 ? 1 : 0;
    int lowBit = 0;
    for (int i = 0; i < 2 * mode.subsets; ++i) {
        if (i % 2 < mode.lowBitsPerSubset) lowBit = bits.take(1);
        const ivec4 aligned = (endpoints[i] << extra | lowBit) << (8 - extra - stored);
        endpoints[i] = aligned | aligned >> (stored + extra);
        if (mode.alphaBits == 0) endpoints[i].a = 255;
    }
    return endpoints;
}

struct Bc6hMode {
    int code;
    int endpointBits;
    ivec3 deltaBits;  // zero where the other endpoints are stored whole
    /// The fields in the order stored: a channel, an endpoint (w to z), and its first and last bit in hexadecimal.
    std::string_view layout;
};

constexpr Bc6hMode kBc6hModes[] = {
    {0,
     10,
     {5, 5, 5},
     "gy44 by44 bz44 rw09 gw09 bw09 rx04 gz44 gy03 gx04 bz00 gz03 bx04 bz11 by03 ry04 bz22 rz04 bz33"},
    {1,
     7,
     {6, 6, 6},
     "gy55 gz45 rw06 bz01 by44 gw06 by55 bz22 gy44 bw06 bz33 bz54 rx05 gy03 gx05 gz03 bx05 by03 ry05 rz05"},
    {2, 11, {5, 4, 4}, "rw09 gw09 bw09 rx04 rwaa gy03 gx03 gwaa bz00 gz03 bx03 bwaa bz11 by03 ry04 bz22 rz04 bz33"},
    {6,
     11,
     {4, 5, 4},
     "rw09 gw09 bw09 rx03 rwaa gz44 gy03 gx04 gwaa gz03 bx03 bwaa bz11 by03 ry03 bz00 bz22 rz03 gy44 bz33"},
    {10, 11, {4, 4, 5}, "rw09 gw09 bw09 rx03 rwaa by44 gy03 gx03 gwaa bz00 gz03 bx04 bwaa by03 ry03 bz12 rz03 bz43"},
    {14,
     9,
     {5, 5, 5},
     "rw08 by44 gw08 gy44 bw08 bz44 rx04 gz44 gy03 gx04 bz00 gz03 bx04 bz11 by03 ry04 bz22 rz04 bz33"},
    {18, 8, {6, 5, 5}, "rw07 gz44 by44 gw07 bz22 gy44 bw07 bz34 rx05 gy03 gx04 bz00 gz03 bx04 bz11 by03 ry05 rz05"},
    {22,
     8,
     {5, 6, 5},
     "rw07 bz00 by44 gw07 gy54 bw07 gz55 bz44 rx04 gz44 gy03 gx05 gz03 bx04 bz11 by03 ry04 bz22 rz04 bz33"},
    {26,
     8,
     {5, 5, 6},
     "rw07 bz11 by44 gw07 by55 gy44 bw07 bz54 rx04 gz44 gy03 gx04 bz00 gz03 bx05 by03 ry04 bz22 rz04 bz33"},
    {30,
     6,
     {0, 0, 0},
     "rw05 gz44 bz01 by44 gw05 gy55 by55 bz22 gy44 bw05 gz55 bz33 bz54 rx05 gy03 gx05 gz03 bx05 by03 ry05 rz05"},
    {3, 10, {0, 0, 0}, "rw09 gw09 bw09 rx09 gx09 bx09"},
    {7, 11, {9, 9, 9}, "rw09 gw09 bw09 rx08 rwaa gx08 gwaa bx08 bwaa"},
    {11, 12, {8, 8, 8}, "rw09 gw09 bw09 rx07 rwba gx07 gwba bx07 bwba"},
    {15, 16, {4, 4, 4}, "rw09 gw09 bw09 rx03 rwfa gx03 gwfa bx03 bwfa"},
};

int signExtended(int value, int bits) {
    return value << (32 - bits) >> (32 - bits);
}

/// Spreads an endpoint over 16 bits.
int unquantizeBc6h(int value, int bits, bool isSigned) {
    if (isSigned) value = signExtended(value, bits);
    if (bits == 16 || value == 0) return value;
    const int magnitudeBits = isSigned ? bits - 1 : bits, largest = isSigned ? 0x7fff : 0xffff;
    const int magnitude = std::abs(value);
    return glm::sign(value) * (magnitude >= (1 << magnitudeBits) - 1 ? largest : (2 * magnitude + 1) << (15 - bits));
}

std::array<ivec3, 4> takeBc6hEndpoints(BlockBits& bits, const Bc6hMode& mode, bool isSigned) {
    const auto hex = [](char digit) { return digit <= '9' ? digit - '0' : digit - 'a' + 10; };
    std::array<ivec3, 4> endpoints{};
    for (size_t i = 0; i < mode.layout.size(); i += 5) {
        const std::string_view field = mode.layout.substr(i, 4);
        int& value = endpoints[field[1] - 'w'][field[0] == 'r' ? 0 : field[0] == 'g' ? 1 : 2];
        const int first = hex(field[2]), last = hex(field[3]), step = first <= last ? 1 : -1;
        for (int bit = first; bit != last + step; bit += step) value |= bits.take(1) << bit;
    }
    const ivec3 base = endpoints[0];
    for (size_t i = 0; i < endpoints.size(); ++i) {
        for (int channel = 0; channel < 3; ++channel) {
            int value = endpoints[i][channel];
            if (i > 0 && mode.deltaBits[channel] > 0)
                value = (base[channel] + signExtended(value, mode.deltaBits[channel])) & ((1 << mode.endpointBits) - 1);
            endpoints[i][channel] = unquantizeBc6h(value, mode.endpointBits, isSigned);
        }
    }
    return endpoints;
}

}  // namespace

int Partition::subsetOf(int texel) const {
    if (subsets == 1) return 0;
    return subsets == 2 ? kTwoSubsets[shape] >> texel & 1 : kThreeSubsets[shape] >> 2 * texel & 3;
}

bool Partition::isAnchor(int texel) const {
    if (texel == 0 || subsets == 1) return texel == 0;
    if (subsets == 2) return texel == kTwoSubsetAnchors[shape];
    return texel == kThreeSubsetAnchors[shape][0] || texel == kThreeSubsetAnchors[shape][1];
}

std::array<vec3, 16> decodeBc6hBlock(Bytes block, bool isSigned) {
    BlockBits bits(block);
    int code = bits.take(2);
    if (code > 1) code |= bits.take(3) << 2;
    const Bc6hMode* mode = std::ranges::find(kBc6hModes, code, &Bc6hMode::code);
    std::array<vec3, 16> texels{};
    if (mode == std::end(kBc6hModes)) return texels;

    const std::array<ivec3, 4> endpoints = takeBc6hEndpoints(bits, *mode, isSigned);
    const Partition partition = code % 4 == 3 ? Partition{} : Partition{2, bits.take(5)};
    const std::array<int, 16> weights = takeWeights(bits, partition, partition.subsets == 1 ? 4 : 3);
    for (int texel = 0; texel < 16; ++texel) {
        const int first = 2 * partition.subsetOf(texel);
        const ivec3 value = blendEndpoints(endpoints[first], endpoints[first + 1], ivec3(weights[texel]));
        const ivec3 halves = glm::abs(value) * 31 >> (isSigned ? 5 : 6);
        for (int channel = 0; channel < 3; ++channel)
            texels[texel][channel] = glm::sign(value[channel]) * glm::unpackHalf2x16(halves[channel]).x;
    }
    return texels;
}

std::array<ivec4, 16> decodeBc7Block(Bytes block) {
    const int modeNumber = std::countr_zero(load<uint8_t>(block, 0));
    std::array<ivec4, 16> texels{};
    if (modeNumber == 8) return texels;
    const Bc7Mode& mode = kBc7Modes[modeNumber];
    BlockBits bits(block);
    bits.take(modeNumber + 1);
    const Partition partition{mode.subsets, bits.take(mode.shapeBits)};
    const int rotation = bits.take(mode.rotationBits);
    const bool swapIndices = bits.take(mode.selectorBits) != 0;
    const std::array<ivec4, 6> endpoints = takeBc7Endpoints(bits, mode);
    std::array<int, 16> colorWeights = takeWeights(bits, partition, mode.indexBits);
    std::array<int, 16> alphaWeights =
        mode.secondIndexBits > 0 ? takeWeights(bits, partition, mode.secondIndexBits) : colorWeights;
    if (swapIndices) std::swap(colorWeights, alphaWeights);

    for (int texel = 0; texel < 16; ++texel) {
        const int first = 2 * partition.subsetOf(texel);
        const ivec4 weight(ivec3(colorWeights[texel]), alphaWeights[texel]);
        texels[texel] = blendEndpoints(endpoints[first], endpoints[first + 1], weight);
        if (rotation > 0) std::swap(texels[texel].a, texels[texel][rotation - 1]);
    }
    return texels;
}

}  // namespace farframe::render::gltf
