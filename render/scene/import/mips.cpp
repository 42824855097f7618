#include "render/scene/import/mips.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace farframe::render::gltf {
namespace {

std::span<Texel> texelsOf(std::span<std::byte> level) {
    return {reinterpret_cast<Texel*>(level.data()), level.size() / sizeof(Texel)};
}

/// Values that can be averaged: linear light, plain numbers, or vectors.
struct LinearImage {
    uvec2 size;
    std::vector<vec4> values;

    const vec4& at(uint x, uint y) const { return values[size_t{y} * size.x + x]; }
};

/// The source texels under one texel of the next level, along one axis. They start at twice its position.
struct Footprint {
    uint count;
    std::array<float, 3> weights;
};

/// A box filter. Under an odd size it covers parts of three texels (Guthe and Heckbert 2003).
Footprint footprintOf(uint position, uint sourceSize) {
    if (sourceSize == 1) return {1, {1}};
    if (sourceSize % 2 == 0) return {2, {0.5F, 0.5F}};
    const uint size = sourceSize / 2;
    const float share = 1.0F / sourceSize;
    return {3, {(size - position) * share, size * share, (position + 1) * share}};
}

template <typename Fetch>
LinearImage halve(uvec2 sourceSize, bool weighByAlpha, Fetch fetch) {
    LinearImage result{mipSize(sourceSize, 1)};
    result.values.reserve(size_t{result.size.x} * result.size.y);
    for (uint y = 0; y < result.size.y; ++y) {
        const Footprint rows = footprintOf(y, sourceSize.y);
        for (uint x = 0; x < result.size.x; ++x) {
            const Footprint columns = footprintOf(x, sourceSize.x);
            vec4 sum(0);
            for (uint row = 0; row < rows.count; ++row) {
                for (uint column = 0; column < columns.count; ++column) {
                    const vec4 value = fetch(2 * x + column, 2 * y + row);
                    const float weight = rows.weights[row] * columns.weights[column];
                    sum += vec4(vec3(value) * (weighByAlpha ? weight * value.a : weight), value.a * weight);
                }
            }
            result.values.push_back(weighByAlpha && sum.a > 0 ? vec4(vec3(sum) / sum.a, sum.a) : sum);
        }
    }
    return result;
}

/// An unsharp mask over the four neighbours. Alpha is left alone.
vec4 sharpened(const LinearImage& image, uint x, uint y, float amount, bool weighByAlpha) {
    const vec4 center = image.at(x, y);
    vec3 contrast(0);
    for (const vec4& neighbour : {image.at(std::max(x, 1U) - 1, y), image.at(std::min(x + 1, image.size.x - 1), y),
                                  image.at(x, std::max(y, 1U) - 1), image.at(x, std::min(y + 1, image.size.y - 1))})
        contrast += vec3(center - neighbour) * (weighByAlpha ? neighbour.a : 1);
    return center + vec4(contrast * (amount / 4), 0);
}

std::vector<std::byte> encodeLevel(const LinearImage& image, const TextureUse& use, float sharpening) {
    std::vector<std::byte> level(image.values.size() * sizeof(Texel));
    Texel* out = texelsOf(level).data();
    for (uint y = 0; y < image.size.y; ++y) {
        for (uint x = 0; x < image.size.x; ++x) {
            const vec4 value =
                sharpening == 0 ? image.at(x, y) : sharpened(image, x, y, sharpening, use.alphaIsCoverage);
            *out++ = encodeTexel(value, use.content);
        }
    }
    return level;
}

/// For each alpha code, the share of texels that reach it.
std::array<double, 257> coverageByThreshold(std::span<const Texel> texels) {
    std::array<double, 257> coverage{};
    for (const Texel& texel : texels) ++coverage[texel.a];
    for (size_t code = 256; code-- > 0;) coverage[code] += coverage[code + 1];
    for (double& share : coverage) share /= texels.size();
    return coverage;
}

/// Scales each level's alpha so that as many texels pass the alpha test as in the first (Castaño 2010).
void keepAlphaCoverage(Texture& texture, float cutoff) {
    const int passing = std::clamp(static_cast<int>(std::ceil(cutoff * 255)), 1, 255);
    const double wanted = coverageByThreshold(texelsOf(texture.mips[0]))[passing];
    for (size_t level = 1; level < texture.mips.size(); ++level) {
        const std::span<Texel> texels = texelsOf(texture.mips[level]);
        const std::array<double, 257> coverage = coverageByThreshold(texels);
        // A level that could only be all or nothing had better be all, or distant foliage vanishes.
        const auto misfit = [&](int threshold) {
            return std::tuple(coverage[threshold] == 0 && wanted > 0, std::abs(coverage[threshold] - wanted),
                              std::abs(threshold - passing));
        };
        int best = passing;
        for (int threshold = 1; threshold <= 255; ++threshold) {
            if (misfit(threshold) < misfit(best)) best = threshold;
        }
        for (Texel& texel : texels) texel.a = std::min(texel.a * passing / best, 255);
    }
}

/// Gives transparent texels the colour of what is visible near them, which bilinear filtering would
/// otherwise mix with black. This is the push half of push-pull (Gortler et al. 1996).
void fillTransparentTexels(Texture& texture) {
    for (size_t level = texture.mips.size() - 1; level-- > 0;) {
        const std::span<Texel> texels = texelsOf(texture.mips[level]), coarse = texelsOf(texture.mips[level + 1]);
        const uvec2 size = mipSize(texture.size, level), coarseSize = mipSize(size, 1);
        for (size_t i = 0; i < texels.size(); ++i) {
            if (texels[i].a != 0) continue;
            const uvec2 above = glm::min(uvec2(i % size.x, i / size.x) / 2U, coarseSize - 1U);
            texels[i] = coarse[size_t{above.y} * coarseSize.x + above.x];
            texels[i].a = 0;
        }
    }
}

constexpr size_t kSrgbTableSteps = 1 << 15;

}  // namespace

uint8_t srgbCode(float linear) {
    static const auto kCodes = [] {
        std::array<uint8_t, kSrgbTableSteps + 1> codes{};
        for (size_t step = 0; step < codes.size(); ++step) {
            const float value = (step + 0.5F) / kSrgbTableSteps;
            codes[step] = unormCode(value <= 0.0031308F ? 12.92F * value : 1.055F * std::pow(value, 1 / 2.4F) - 0.055F);
        }
        return codes;
    }();
    return kCodes[static_cast<int>(std::clamp(linear, 0.0F, 1.0F) * kSrgbTableSteps)];
}

std::array<float, 256> linearValues(TextureContent content) {
    std::array<float, 256> table{};
    for (size_t code = 0; code < table.size(); ++code) {
        const float value = code / 255.0F;
        const float light = value <= 0.04045F ? value / 12.92F : std::pow((value + 0.055F) / 1.055F, 2.4F);
        table[code] = content == TextureContent::color  ? light
                      : content == TextureContent::data ? value
                                                        : 2 * value - 1;
    }
    return table;
}

Texel encodeTexel(const vec4& value, TextureContent content) {
    if (content == TextureContent::color)
        return {srgbCode(value.r), srgbCode(value.g), srgbCode(value.b), unormCode(value.a)};
    vec3 rgb(value);
    if (content == TextureContent::normals)
        rgb = (glm::length(rgb) > 1e-2F ? glm::normalize(rgb) : vec3(0, 0, 1)) * 0.5F + 0.5F;
    return {unormCode(rgb.r), unormCode(rgb.g), unormCode(rgb.b), unormCode(value.a)};
}

void addMips(Texture& texture, const TextureUse& use, std::span<const float> sharpening) {
    if (texture.size == uvec2(1)) return;
    const std::array<float, 256> linear = linearValues(use.content);
    const std::span<const Texel> first = texelsOf(texture.mips[0]);
    LinearImage image = halve(texture.size, use.alphaIsCoverage, [&](uint x, uint y) {
        const Texel texel = first[size_t{y} * texture.size.x + x];
        return vec4(linear[texel.r], linear[texel.g], linear[texel.b], texel.a * (1 / 255.0F));
    });
    // Each level is made from the unrounded, unsharpened one before it, so neither effect compounds.
    while (true) {
        const float amount = sharpening.empty() ? 0 : sharpening[std::min(texture.mips.size(), sharpening.size()) - 1];
        texture.mips.push_back(encodeLevel(image, use, amount));
        if (image.size == uvec2(1)) break;
        image = halve(image.size, use.alphaIsCoverage, [&](uint x, uint y) { return image.at(x, y); });
    }
    if (use.alphaCutoff > 0) keepAlphaCoverage(texture, use.alphaCutoff);
    if (use.alphaIsCoverage) fillTransparentTexels(texture);
}

}  // namespace farframe::render::gltf
