#include "render/scene/import/basis/bc7_encoder.h"

#include "render/scene/import/mips.h"

namespace farframe::render::gltf {
namespace {

class BlockWriter {
public:
    void put(int value, int count) {
        if (count == 0) return;
        const int shift = position_ % 64;
        words_[position_ / 64] |= static_cast<uint64_t>(value) << shift;
        if (shift + count > 64) words_[1] |= static_cast<uint64_t>(value) >> (64 - shift);
        position_ += count;
    }
    Bc7Block block() const { return std::bit_cast<Bc7Block>(words_); }

private:
    std::array<uint64_t, 2> words_{};
    int position_ = 0;
};

struct RoundedEndpoint {
    ivec4 codes{0};
    int lowBit = 0;
    int error = 0;
};

RoundedEndpoint roundEndpoint(const ivec4& color, const Bc7Mode& mode, int lowBit) {
    const int extra = mode.lowBitsPerSubset > 0 ? 1 : 0;
    RoundedEndpoint result{.lowBit = lowBit};
    for (int channel = 0; channel < (mode.alphaBits > 0 ? 4 : 3); ++channel) {
        const int stored = channel < 3 ? mode.colorBits : mode.alphaBits, bits = stored + extra;
        const int nearest = (color[channel] * ((1 << bits) - 1) - 255 * lowBit + (255 << extra) / 2) / 255 >> extra;
        result.codes[channel] = std::min(nearest, (1 << stored) - 1);
        const int aligned = (result.codes[channel] << extra | lowBit) << (8 - bits);
        const int miss = (aligned | aligned >> bits) - color[channel];
        result.error += miss * miss;
    }
    return result;
}

std::array<RoundedEndpoint, 6> roundEndpoints(const EndpointBlock& block, const Bc7Mode& mode) {
    std::array<RoundedEndpoint, 6> even, odd;
    for (int i = 0; i < 2 * mode.subsets; ++i) even[i] = roundEndpoint(block.endpoints[i], mode, 0);
    if (mode.lowBitsPerSubset == 0) return even;
    for (int i = 0; i < 2 * mode.subsets; ++i) odd[i] = roundEndpoint(block.endpoints[i], mode, 1);
    std::array<RoundedEndpoint, 6> best;
    for (int i = 0; i < 2 * mode.subsets; ++i) {
        const int partner = mode.lowBitsPerSubset == 1 ? i ^ 1 : i;
        best[i] = even[i].error + even[partner].error < odd[i].error + odd[partner].error ? even[i] : odd[i];
    }
    return best;
}

/// An anchor's index must be in the lower half, so this turns round the subsets where it is not.
void turnTowardAnchors(EndpointBlock& block, int plane) {
    std::array<int, 16>& weights = block.weights[plane];
    for (int anchor = 0; anchor < 16; ++anchor) {
        if (weights[anchor] < 32 || !block.partition.isAnchor(anchor)) continue;
        const int subset = block.partition.subsetOf(anchor);
        for (int texel = 0; texel < 16; ++texel) {
            if (block.partition.subsetOf(texel) == subset) weights[texel] = 64 - weights[texel];
        }
        for (int channel = 0; channel < 4; ++channel) {
            if ((block.looseChannel == channel) == (plane == 1))
                std::swap(block.endpoints[2 * subset][channel], block.endpoints[2 * subset + 1][channel]);
        }
    }
}

/// The direction in which the colours vary most: that of the one furthest out, after a step of power iteration.
ivec3 principalAxis(const BlockTexels& texels) {
    vec3 mean(0), furthest(0), axis(0);
    for (const ivec4& texel : texels) mean += vec3(texel) / 16.0F;
    for (const ivec4& texel : texels) {
        if (const vec3 offset = vec3(texel) - mean; glm::dot(offset, offset) > glm::dot(furthest, furthest))
            furthest = offset;
    }
    for (const ivec4& texel : texels) axis += (vec3(texel) - mean) * glm::dot(vec3(texel) - mean, furthest);
    return axis == vec3(0) ? axis : glm::normalize(axis) * 256.0F;
}

/// Sets the endpoints and weights of the colour (plane 0) or of alpha (plane 1), for four evenly spaced shades.
void fitShades(const BlockTexels& texels, int plane, EndpointBlock& block) {
    std::array<int, 16> shades{};
    const ivec4 axis = plane == 1 ? ivec4(0, 0, 0, 1) : ivec4(principalAxis(texels), 0);
    for (int i = 0; i < 16; ++i) {
        const ivec4 products = texels[i] * axis;
        shades[i] = products.r + products.g + products.b + products.a;
    }
    const auto [darkest, lightest] = std::ranges::minmax(shades);
    ivec4 from = texels[0], to = texels[0];
    constexpr std::array kThirds{0, 21, 43, 64};
    if (darkest == lightest) {
        // Seven bits give the even values below 128 and the odd ones above. The others lie a third of the way between.
        const ivec4 upperHalf = from >> 7, between = (from & 1) ^ upperHalf;
        const ivec4 step = ivec4(ivec3(between * (1 - 2 * upperHalf)), 0);
        from -= step;
        to += step;
        block.weights[plane].fill(kThirds[1]);
    } else {
        // The line that is nearest by least squares.
        const float thirdsPerShade = 3.0F / (lightest - darkest);
        int sum = 0, sumOfSquares = 0;
        ivec4 total(0), weighted(0);
        for (int i = 0; i < 16; ++i) {
            const float thirds = (shades[i] - darkest) * thirdsPerShade + 0.5F;
            const int weight = block.weights[plane][i] = kThirds[static_cast<int>(thirds)];
            sum += weight;
            sumOfSquares += weight * weight;
            total += texels[i];
            weighted += texels[i] * weight;
        }
        const vec4 slope = vec4(16 * weighted - sum * total) / float(16 * sumOfSquares - sum * sum);
        const vec4 start = (vec4(total) - slope * float(sum)) / 16.0F;
        from = glm::clamp(start + 0.5F, 0.0F, 255.0F);
        to = glm::clamp(start + 64.0F * slope + 0.5F, 0.0F, 255.0F);
        // What is opaque or cut out must stay so.
        from.a = darkest;
        to.a = lightest;
    }
    for (int channel = 3 * plane; channel < 3 + plane; ++channel) {
        block.endpoints[0][channel] = from[channel];
        block.endpoints[1][channel] = to[channel];
    }
}

}  // namespace

Bc7Block encodeBc7(EndpointBlock block, int modeNumber) {
    const Bc7Mode& mode = kBc7Modes[modeNumber];
    const int planes = block.looseChannel ? 2 : 1;
    for (int plane = 0; plane < planes; ++plane) turnTowardAnchors(block, plane);
    // BC7 keeps the loose channel in alpha's place.
    const int loose = block.looseChannel.value_or(3);
    for (int i = 0; i < 2; ++i) std::swap(block.endpoints[i][loose], block.endpoints[i].a);

    BlockWriter bits;
    bits.put(1 << modeNumber, modeNumber + 1);
    bits.put(block.partition.shape, mode.shapeBits);
    bits.put((loose + 1) % 4, mode.rotationBits);
    const std::array<RoundedEndpoint, 6> endpoints = roundEndpoints(block, mode);
    for (int channel = 0; channel < 4; ++channel) {
        for (int i = 0; i < 2 * mode.subsets; ++i)
            bits.put(endpoints[i].codes[channel], channel < 3 ? mode.colorBits : mode.alphaBits);
    }
    for (int i = 0; i < 2 * mode.subsets; ++i) bits.put(endpoints[i].lowBit, i % 2 < mode.lowBitsPerSubset ? 1 : 0);
    const int steps = (1 << mode.indexBits) - 1;
    for (int plane = 0; plane < planes; ++plane) {
        for (int texel = 0; texel < 16; ++texel) {
            bits.put((block.weights[plane][texel] * steps + 31) / 64,
                     mode.indexBits - (block.partition.isAnchor(texel) ? 1 : 0));
        }
    }
    return bits.block();
}

Bc7Block encodeBc7(const BlockTexels& texels) {
    EndpointBlock block{.looseChannel = 3};
    fitShades(texels, 0, block);
    fitShades(texels, 1, block);
    return encodeBc7(block, 5);
}

std::vector<std::byte> encodeBc7Level(Bytes rgba, uvec2 size) {
    const uvec2 blocks = (size + 3U) / 4U;
    return bc7Level(size_t{blocks.x} * blocks.y, [&](size_t block) {
        BlockTexels texels{};
        for (uint i = 0; i < 16; ++i) {
            const uvec2 at = glm::min(4U * uvec2(block % blocks.x, block / blocks.x) + uvec2(i % 4, i / 4), size - 1U);
            texels[i] = load<Texel>(rgba, sizeof(Texel) * (size_t{at.y} * size.x + at.x));
        }
        return encodeBc7(texels);
    });
}

}  // namespace farframe::render::gltf
