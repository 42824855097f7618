#include "client/cli/comparison.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace farframe::cli {
namespace {

double distanceBetween(double first, double second) {
    if (first == second || (std::isnan(first) && std::isnan(second))) return 0;
    return std::isnan(first) || std::isnan(second) ? std::numeric_limits<double>::infinity() : std::abs(first - second);
}

}  // namespace

bool haveOneShape(const v1::Array& first, const v1::Array& second) {
    return first.type() == second.type() && first.layers() == second.layers() &&
           first.channels() == second.channels() && first.size().width() == second.size().width() &&
           first.size().height() == second.size().height();
}

Comparison::Comparison(const client::Array& first, const client::Array& second, double tolerance) {
    const v1::Array& info = first.info;
    size.set_width(info.size().width());
    size.set_height(info.size().height() * info.layers());
    distances.resize(size_t{size.width()} * size.height());
    const double fullScale = info.type() == v1::Array::TYPE_UINT8 ? 255 : 1;
    if (info.type() == v1::Array::TYPE_UINT32) tolerance = 0;
    if (first.bytes == second.bytes) return;

    for (size_t texel = 0; texel < distances.size(); ++texel) {
        double distance = 0;
        for (size_t i = texel * info.channels(); i < (texel + 1) * info.channels(); ++i)
            distance = std::max(distance, distanceBetween(first.element(i), second.element(i)) / fullScale);
        distances[texel] = static_cast<float>(distance);
        if (distance > tolerance) ++texelsOver;
        if (distance > largest) worstTexel = texel;
        largest = std::max(largest, distance);
        if (std::isinf(distance)) continue;
        largestFinite = std::max(largestFinite, distance);
        mean += distance / static_cast<double>(distances.size());
    }
}

client::Array Comparison::picture() const {
    constexpr std::array<std::array<double, 3>, 3> kRamp = {{{30, 50, 150}, {230, 50, 60}, {255, 240, 120}}};
    v1::Array info;
    info.set_type(v1::Array::TYPE_UINT8);
    info.set_layers(1);
    info.set_channels(4);
    *info.mutable_size() = size;
    client::Array picture = client::Array::zeros(info);
    for (size_t texel = 0; texel < distances.size(); ++texel) {
        picture.bytes[texel * 4 + 3] = 255;
        if (distances[texel] == 0) continue;
        // The root keeps small differences visible beside one large one.
        const double heat = 2 * std::sqrt(std::min(1.0, distances[texel] / largestFinite));
        const size_t from = heat < 1 ? 0 : 1;
        for (size_t channel = 0; channel < 3; ++channel) {
            picture.bytes[texel * 4 + channel] = static_cast<uint8_t>(
                std::lerp(kRamp[from][channel], kRamp[from + 1][channel], heat - static_cast<double>(from)));
        }
    }
    return picture;
}

}  // namespace farframe::cli
