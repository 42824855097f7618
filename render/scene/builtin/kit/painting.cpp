#include "render/scene/builtin/kit/painting.h"

#include <spng.h>

#include <algorithm>
#include <array>
#include <memory>

#include "render/base/error.h"

namespace farframe::render::builtin {
namespace {

using Pixel = std::array<uint8_t, 4>;

/// Uncompressed, since the file is usually decoded again a moment later.
std::vector<std::byte> encodePng(ivec2 size, const std::vector<Pixel>& pixels) {
    const auto onWrite = [](spng_ctx*, void* user, void* data, size_t count) {
        auto& file = *static_cast<std::vector<std::byte>*>(user);
        const auto* bytes = static_cast<const std::byte*>(data);
        file.insert(file.end(), bytes, bytes + count);
        return 0;
    };
    std::vector<std::byte> file;
    const std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)> png(spng_ctx_new(SPNG_CTX_ENCODER), spng_ctx_free);
    spng_ihdr header{uint(size.x), uint(size.y), 8, SPNG_COLOR_TYPE_TRUECOLOR_ALPHA};
    spng_set_ihdr(png.get(), &header);
    spng_set_png_stream(png.get(), onWrite, &file);
    spng_set_option(png.get(), SPNG_IMG_COMPRESSION_LEVEL, 0);
    spng_set_option(png.get(), SPNG_FILTER_CHOICE, SPNG_DISABLE_FILTERING);
    const int error =
        spng_encode_image(png.get(), pixels.data(), pixels.size() * sizeof(Pixel), SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE);
    if (error != 0) fail(ErrorKind::internal, "A built-in texture could not be encoded: {}.", spng_strerror(error));
    return file;
}

uint8_t unitByte(float value) {
    return uint8_t(std::clamp(value, 0.0F, 1.0F) * 255 + 0.5F);  // NOLINT(bugprone-incorrect-roundings)
}

uint8_t srgbByte(float linear) {
    constexpr int kSteps = 4095;
    static const auto table = [] {
        std::array<uint8_t, kSteps + 1> bytes{};
        for (int i = 0; i <= kSteps; ++i) {
            const float c = float(i) / kSteps;
            bytes[i] = unitByte(c < 0.0031308F ? 12.92F * c : 1.055F * std::pow(c, 1 / 2.4F) - 0.055F);
        }
        return bytes;
    }();
    return table[size_t(std::clamp(linear, 0.0F, 1.0F) * kSteps)];
}

template <typename Function>
auto overTexels(ivec2 size, const Function& function) {
    std::vector<decltype(function(0, 0))> values;
    values.reserve(size.x * size.y);
    for (int y = 0; y < size.y; ++y) {
        for (int x = 0; x < size.x; ++x) values.push_back(function(x, y));
    }
    return values;
}

std::vector<Paint> samplePattern(ivec2 size, const Pattern& pattern) {
    return overTexels(size, [&](int x, int y) { return pattern((vec2(x, y) + 0.5F) / vec2(size)); });
}

std::vector<std::byte> colorMap(ivec2 size, const std::vector<Paint>& paints) {
    const auto pixel = [&](int x, int y) {
        const Paint& paint = paints[y * size.x + x];
        return Pixel{srgbByte(paint.color.r), srgbByte(paint.color.g), srgbByte(paint.color.b), unitByte(paint.alpha)};
    };
    return encodePng(size, overTexels(size, pixel));
}

/// Perlin's gradient noise, repeating after `period` cells.
float gradientNoise(vec2 point, int period) {
    const ivec2 cell(point);
    const vec2 within = point - vec2(cell);
    const auto slope = [&](int x, int y) {
        const int corner = (cell.y + y) % period * period + (cell.x + x) % period;
        return dot(vec2(hashed(corner, period), hashed(corner, -period)) - 0.5F, within - vec2(x, y));
    };
    const vec2 eased = within * within * (3.0F - 2.0F * within);
    return mix(mix(slope(0, 0), slope(1, 0), eased.x), mix(slope(0, 1), slope(1, 1), eased.x), eased.y);
}

int wrapped(int value, int period) {
    return (value % period + period) % period;
}

}  // namespace

Painting paintColor(ivec2 size, const Pattern& pattern) {
    return {.color = colorMap(size, samplePattern(size, pattern))};
}

Painting paintRelief(int size, float tileSize, const Pattern& pattern) {
    const ivec2 extent(size);
    const std::vector<Paint> paints = samplePattern(extent, pattern);
    const auto at = [&](int x, int y) -> const Paint& { return paints[(y & (size - 1)) * size + (x & (size - 1))]; };
    const auto normal = [&](int x, int y) {
        // A glTF normal map's +Y points up the image.
        const vec3 n = normalize(vec3(at(x - 1, y).height - at(x + 1, y).height,
                                      at(x, y + 1).height - at(x, y - 1).height, 2 * tileSize / size));
        return Pixel{unitByte(n.x / 2 + 0.5F), unitByte(n.y / 2 + 0.5F), unitByte(n.z / 2 + 0.5F), 255};
    };
    const auto roughness = [&](int x, int y) { return Pixel{255, unitByte(at(x, y).roughness), 255, 255}; };
    return {colorMap(extent, paints), encodePng(extent, overTexels(extent, normal)),
            encodePng(extent, overTexels(extent, roughness)), tileSize};
}

float clouds(vec2 point) {
    // The octaves are summed once, into a table: patterns ask for millions of values.
    constexpr int kSize = 256;
    static const std::vector<float> table = overTexels(ivec2(kSize), [](int x, int y) {
        float sum = 0, weight = 2.4F;
        for (int period = 4; period < kSize; period *= 2, weight *= 0.66F) {
            sum += weight * gradientNoise((vec2(x, y) + 0.5F) * float(period) / float(kSize), period);
        }
        return sum;
    });
    const float x = (point.x + 64) * kSize, y = (point.y + 64) * kSize;  // positive, so that truncating rounds down
    const int left = int(x), top = int(y);
    const auto row = [&](int index) {
        const float* values = &table[(index & (kSize - 1)) * kSize];
        return mix(values[left & (kSize - 1)], values[(left + 1) & (kSize - 1)], x - left);
    };
    return mix(row(top), row(top + 1), y - top);
}

Shard shardAt(vec2 uv, int count) {
    const vec2 point = uv * float(count);
    const ivec2 home(floor(point));
    Shard shard{};
    float nearest = 9, second = 9;
    for (int y = home.y - 1; y <= home.y + 1; ++y) {
        for (int x = home.x - 1; x <= home.x + 1; ++x) {
            const int cell = wrapped(y, count) * count + wrapped(x, count);
            const vec2 center(x + hashed(cell, 1), y + hashed(cell, 2));
            const float squared = dot(center - point, center - point);
            second = std::min(second, std::max(squared, nearest));
            if (squared >= nearest) continue;
            nearest = squared;
            shard = {center / float(count), hashed(cell, 3)};
        }
    }
    shard.edge = (std::sqrt(second) - std::sqrt(nearest)) / float(2 * count);
    return shard;
}

Brick brickAt(vec2 uv, ivec2 count, float irregularity) {
    const float y = uv.y * count.y;
    const int course = wrapped(int(std::floor(y)), count.y);
    const float x = uv.x * count.x + 0.5F * float(course % 2);
    const auto joint = [&](int index) {
        return index + irregularity * (hashed(wrapped(index, count.x), course + 50) - 0.5F);
    };
    const int nearest = int(std::floor(x + 0.5F));
    const int brick = x < joint(nearest) ? nearest - 1 : nearest;
    const float toJoint = std::min(x - joint(brick), joint(brick + 1) - x) / count.x;
    const float toBed = (0.5F - std::abs(glm::fract(y) - 0.5F)) / count.y;
    return {hashed(wrapped(brick, count.x), course), std::min(toJoint, toBed)};
}

}  // namespace farframe::render::builtin
