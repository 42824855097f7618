#include "client/viewer/model/difference.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <glm/common.hpp>
#include <glm/packing.hpp>
#include <glm/vec3.hpp>

namespace farframe::viewer {
namespace {

double separation(double a, double b) {
    if (a == b || (std::isnan(a) && std::isnan(b))) return 0;
    return std::isfinite(a) && std::isfinite(b) ? std::abs(a - b) : HUGE_VAL;
}

}  // namespace

std::optional<Difference> subtract(const client::Array& a, Channels channelsOfA, const client::Array& b,
                                   Channels channelsOfB) {
    Difference result{a.info.size().width(), a.info.size().height()};
    if (b.info.size().width() != result.width || b.info.size().height() != result.height || a.info.layers() > 1 ||
        b.info.layers() > 1 || channelsOfA.count != channelsOfB.count) {
        return std::nullopt;
    }
    result.texels.resize(size_t{result.width} * result.height);
    const size_t stride = b.info.channels();
    forEachValue(a, channelsOfA, [&](size_t texel, uint32_t channel, double value) {
        const double other = b.element(texel * stride + channelsOfB.first + channel);
        result.texels[texel] = std::max(result.texels[texel], static_cast<float>(separation(value, other)));
    });

    size_t finite = 0;
    for (const float texel : result.texels) {
        result.differing += texel > 0 ? 1 : 0;
        if (std::isinf(texel)) continue;
        ++finite;
        result.mean += texel;
        result.largest = std::max<double>(result.largest, texel);
    }
    result.mean /= static_cast<double>(std::max<size_t>(finite, 1));
    return result;
}

Rgba heatColor(float share) {
    static const std::array<glm::vec3, 5> kStops{
        {{0.10, 0.07, 0.28}, {0.45, 0.12, 0.50}, {0.83, 0.27, 0.33}, {0.98, 0.60, 0.13}, {1.00, 0.98, 0.75}}};
    if (share <= 0) return 0xFF000000;
    // The root spends more of the ramp on small differences, which are the ones that are hard to find.
    const float position = std::sqrt(std::min(share, 1.0F)) * (kStops.size() - 1);
    const size_t stop = std::min(static_cast<size_t>(position), kStops.size() - 2);
    return glm::packUnorm4x8({glm::mix(kStops[stop], kStops[stop + 1], position - static_cast<float>(stop)), 1});
}

client::Picture drawDifference(const Difference& difference, float fullScale) {
    client::Picture picture{difference.width, difference.height, std::vector<uint8_t>(difference.texels.size() * 4)};
    for (size_t i = 0; i < difference.texels.size(); ++i) {
        const Rgba color = heatColor(difference.texels[i] > 0 ? difference.texels[i] / fullScale : 0);
        std::memcpy(&picture.rgba[i * 4], &color, 4);
    }
    return picture;
}

}  // namespace farframe::viewer
