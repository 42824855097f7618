#include "client/library/internal/ycbcr.h"

#include <algorithm>

// The loops are plain, and in 16 bits, so that the compiler makes vector code of them.
namespace farframe::client {
namespace {

/// Samples around zero, times 256.
using ChromaRow = std::vector<int16_t>;

void centre(const uint8_t* samples, ChromaRow& row) {
    for (size_t x = 0; x < row.size(); ++x) row[x] = static_cast<int16_t>((samples[x] - 128) * 256);
}

/// Bilinear: the nearer sample along each axis weighs 3, and the other 1.
void enlarge(const uint8_t* nearer, const uint8_t* farther, ChromaRow& blended, ChromaRow& row) {
    const size_t count = row.size() / 2;
    int16_t* const column = blended.data() + 1;
    for (size_t x = 0; x < count; ++x) column[x] = static_cast<int16_t>((3 * nearer[x] + farther[x] - 512) * 16);
    blended.front() = column[0];
    blended.back() = column[count - 1];
    for (size_t x = 0; x < count; ++x) {
        row[2 * x] = static_cast<int16_t>(3 * blended[x + 1] + blended[x]);
        row[2 * x + 1] = static_cast<int16_t>(3 * blended[x + 1] + blended[x + 2]);
    }
}

/// From a sample times 256, that sample's share of a level, times 32.
int16_t shareOf(int16_t sample, double weight) {
    return static_cast<int16_t>(sample * static_cast<int16_t>(weight * 8192) >> 16);
}

uint8_t levelOf(int sum) {
    return std::clamp<int16_t>(static_cast<int16_t>(static_cast<int16_t>(sum) >> 5), 0, 255);
}

void convertRow(const uint8_t* __restrict lumas, const int16_t* __restrict blues, const int16_t* __restrict reds,
                uint8_t* __restrict rgba, size_t width) {
    constexpr double kLuma = 255.0 / 219, kChroma = 255.0 / 224;
    constexpr int kMiddle = static_cast<int>(((128 - 16) * kLuma + 0.5) * 32) + 1;
    for (size_t x = 0; x < width; ++x) {
        const int grey = shareOf(static_cast<int16_t>((lumas[x] - 128) * 256), kLuma) + kMiddle;
        rgba[4 * x] = levelOf(grey + shareOf(reds[x], 1.5748 * kChroma));
        rgba[4 * x + 1] = levelOf(grey - shareOf(blues[x], 0.1873 * kChroma) - shareOf(reds[x], 0.4681 * kChroma));
        rgba[4 * x + 2] = levelOf(grey + shareOf(blues[x], 1.8556 * kChroma));
        rgba[4 * x + 3] = 255;
    }
}

}  // namespace

Picture toRgba(const YcbcrPlanes& planes, uint32_t width, uint32_t height) {
    Picture picture{width, height, std::vector<uint8_t>(size_t{4} * width * height)};
    if (picture.rgba.empty()) return picture;
    const auto rowOf = [&](size_t plane, ptrdiff_t y) { return planes.rows[plane] + y * planes.rowBytes[plane]; };
    const size_t halfWidth = (size_t{width} + 1) / 2;
    const ptrdiff_t lastHalfRow = (height - 1) / 2;
    std::array<ChromaRow, 2> chroma;
    chroma.fill(ChromaRow(planes.halvesChroma ? 2 * halfWidth : width));
    ChromaRow blended(halfWidth + 2);
    for (ptrdiff_t y = 0; y < height; ++y) {
        const ptrdiff_t farther = std::clamp<ptrdiff_t>(y / 2 + 2 * (y % 2) - 1, 0, lastHalfRow);
        for (size_t plane = 1; plane <= 2; ++plane) {
            if (planes.halvesChroma) {
                enlarge(rowOf(plane, y / 2), rowOf(plane, farther), blended, chroma[plane - 1]);
            } else {
                centre(rowOf(plane, y), chroma[plane - 1]);
            }
        }
        convertRow(rowOf(0, y), chroma[0].data(), chroma[1].data(), &picture.rgba[4 * y * width], width);
    }
    return picture;
}

}  // namespace farframe::client
