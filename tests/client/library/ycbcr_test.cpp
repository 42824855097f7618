#include "client/library/internal/ycbcr.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace farframe::client {
namespace {

TEST(Ycbcr, NoiseComesOutAsBt709WithChromaInterpolated) {
    constexpr int kWidth = 37, kHeight = 21, kRowBytes = 40;
    std::array<std::vector<uint8_t>, 3> noise;
    for (uint32_t seed = 0; std::vector<uint8_t> & plane : noise) {
        plane.resize(size_t{kRowBytes} * kHeight);
        std::ranges::generate(plane, std::mt19937(seed++));
    }
    for (const int step : {1, 2}) {
        const Picture picture =
            toRgba({{noise[0].data(), noise[1].data(), noise[2].data()}, {kRowBytes, kRowBytes, kRowBytes}, step == 2},
                   kWidth, kHeight);
        const auto chromaAt = [&](int plane, int x, int y) {
            const double u = std::clamp((x + 0.5) / step - 0.5, 0.0, (kWidth - 1.0) / step);
            const double v = std::clamp((y + 0.5) / step - 0.5, 0.0, (kHeight - 1.0) / step);
            const auto inRow = [&](double row) {
                const uint8_t* samples = &noise[plane][std::lround(row) * kRowBytes];
                return std::lerp(samples[std::lround(std::floor(u))], samples[std::lround(std::ceil(u))],
                                 std::fmod(u, 1));
            };
            return (std::lerp(inRow(std::floor(v)), inRow(std::ceil(v)), std::fmod(v, 1)) - 128) / 224;
        };
        for (int pixel = 0; pixel < kWidth * kHeight; ++pixel) {
            const int x = pixel % kWidth, y = pixel / kWidth;
            const double luma = (noise[0][y * kRowBytes + x] - 16) / 219.0;
            const double red = luma + 1.5748 * chromaAt(2, x, y), blue = luma + 1.8556 * chromaAt(1, x, y);
            const std::array expected{red, (luma - 0.2126 * red - 0.0722 * blue) / 0.7152, blue, 1.0};
            for (int channel = 0; channel < 4; ++channel)
                ASSERT_NEAR(picture.rgba[4 * pixel + channel], 255 * std::clamp(expected[channel], 0.0, 1.0), 0.65);
        }
    }
}

}  // namespace
}  // namespace farframe::client
