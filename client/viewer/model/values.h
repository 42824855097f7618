#pragma once

#include <array>
#include <glm/vec2.hpp>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "client/library/array.h"

namespace farframe::viewer {

/// Neighbouring channels of an array of decoded values.
struct Channels {
    uint32_t first = 0;
    uint32_t count = 1;
    bool operator==(const Channels&) const = default;
};

/// The field that a preview draws. Null if the meaning has none.
const v1::Field* shownField(const v1::Meaning& meaning, const v1::Preview& preview);
/// That field's channels in an array, or just the component that the preview picks.
Channels shownChannels(const v1::Array& array, const v1::Preview& preview);

/// Calls `visit(texel, channel, value)` for each value in `channels`, which are counted from 0.
template <typename Visit>
void forEachValue(const client::Array& array, Channels channels, Visit visit) {
    const auto walk = [&](auto elements) {
        const size_t stride = array.info.channels();
        for (size_t texel = 0; (texel + 1) * stride <= elements.size(); ++texel) {
            const auto* values = &elements[texel * stride + channels.first];
            for (uint32_t c = 0; c < channels.count; ++c) visit(texel, c, static_cast<double>(values[c]));
        }
    };
    if (array.info.channels() == 0) return;
    if (array.info.type() == v1::Array::TYPE_FLOAT32) return walk(array.elements<float>());
    if (array.info.type() == v1::Array::TYPE_UINT32) return walk(array.elements<uint32_t>());
    walk(array.elements<uint8_t>());
}

/// In the first layer. Empty outside the array.
std::vector<double> valuesAt(const client::Array& values, Channels channels, glm::uvec2 texel);

struct Interval {
    double min = 0;
    double max = 0;
};

struct Statistics {
    /// Of the finite values.
    Interval extent;
    double mean = 0;
    double smallestPositive = std::numeric_limits<double>::infinity();
    size_t finite = 0;
    size_t nans = 0;
    size_t infinities = 0;
};

Statistics measure(const client::Array& array, Channels channels);

/// Leaves out the lowest and the highest `share` of the finite values.
Interval trimmedExtent(const client::Array& array, Channels channels, double share);

/// Maps values to shares of a plot's width, and back.
struct Axis {
    Interval extent{0, 1};
    bool logarithmic = false;

    /// Covers the finite values. It is logarithmic only if some are positive, and then spans six decades at most.
    static Axis covering(const Statistics& statistics, bool logarithmic);
    double shareOf(double value) const;
    double valueAt(double share) const;
};

struct Histogram {
    static constexpr size_t kBins = 128;
    using Bins = std::array<uint32_t, kBins>;

    Axis axis;
    std::vector<Bins> channels;

    size_t binOf(double value) const;
};

Histogram countValues(const client::Array& array, Channels channels, const Axis& axis);

/// Packed with red in the lowest byte. 0 is transparent.
using Rgba = uint32_t;
inline constexpr Rgba kNanMark = 0xFFFF00FF;
inline constexpr Rgba kInfinityMark = 0xFFFFDC00;

/// Opaque. Texels are counted row by row.
Rgba colorAt(const client::Picture& picture, size_t texel);

/// The colour that a preview gives to one channel's values, read off a preview of the same size and frame. Only the
/// server knows how it draws a buffer; a legend that is made in this way cannot disagree with it.
std::array<Rgba, Histogram::kBins> sampleRamp(const client::Array& array, uint32_t channel, const Histogram& histogram,
                                              const client::Picture& preview);
std::optional<Rgba> sampleColor(const client::Array& array, uint32_t channel, double value,
                                const client::Picture& preview);

/// A picture of the first layer that is transparent where the values are finite. Infinities are hatched, because
/// they often fill a whole sky.
client::Picture markNonFinite(const client::Array& array, Channels channels);

/// With as many digits as tell a float from its neighbours, or rounded to `digits`.
std::string formatValue(double value, v1::Array::Type type, int digits = 0);
/// One field's components, with the legend's name for an enumeration.
std::string formatField(const v1::Field& field, std::span<const double> values, v1::Array::Type type, int digits = 0);

/// Such as "x" or "2": what a component is called after its field's name.
std::string componentName(uint32_t component, uint32_t components);

}  // namespace farframe::viewer
