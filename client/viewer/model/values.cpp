#include "client/viewer/model/values.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>

namespace farframe::viewer {

Rgba colorAt(const client::Picture& picture, size_t texel) {
    Rgba color = 0;
    if (texel * 4 < picture.rgba.size()) std::memcpy(&color, &picture.rgba[texel * 4], 4);
    return color | 0xFF000000;
}

const v1::Field* shownField(const v1::Meaning& meaning, const v1::Preview& preview) {
    if (meaning.fields().empty()) return nullptr;
    const auto named = std::ranges::find(meaning.fields(), preview.field(), &v1::Field::name);
    return named == meaning.fields().end() ? &meaning.fields(0) : &*named;
}

Channels shownChannels(const v1::Array& array, const v1::Preview& preview) {
    const v1::Field* shown = shownField(array.buffer().meaning(), preview);
    Channels channels{0, shown != nullptr ? shown->components() : array.channels()};
    for (const v1::Field& field : array.buffer().meaning().fields()) {
        if (&field == shown) break;
        channels.first += field.components();
    }
    if (preview.has_component() && preview.component() < channels.count) {
        channels = {channels.first + preview.component(), 1};
    }
    channels.first = std::min(channels.first, array.channels());
    channels.count = std::min(channels.count, array.channels() - channels.first);
    return channels;
}

std::vector<double> valuesAt(const client::Array& values, Channels channels, glm::uvec2 texel) {
    std::vector<double> result;
    if (texel.x >= values.info.size().width() || texel.y >= values.info.size().height()) return result;
    for (uint32_t c = 0; c < channels.count; ++c) result.push_back(values.at(texel.x, texel.y, channels.first + c));
    return result;
}

Statistics measure(const client::Array& array, Channels channels) {
    Statistics result;
    Interval extent{HUGE_VAL, -HUGE_VAL};
    double sum = 0;
    forEachValue(array, channels, [&](size_t, uint32_t, double value) {
        if (!std::isfinite(value)) {
            ++(std::isnan(value) ? result.nans : result.infinities);
            return;
        }
        ++result.finite;
        sum += value;
        extent = {std::min(extent.min, value), std::max(extent.max, value)};
        if (value > 0) result.smallestPositive = std::min(result.smallestPositive, value);
    });
    if (result.finite > 0) {
        result.extent = extent;
        result.mean = sum / static_cast<double>(result.finite);
    }
    return result;
}

Interval trimmedExtent(const client::Array& array, Channels channels, double share) {
    std::vector<double> values;
    forEachValue(array, channels, [&](size_t, uint32_t, double value) {
        if (std::isfinite(value)) values.push_back(value);
    });
    if (values.empty()) return {};
    const auto ranked = [&](size_t rank) {
        std::ranges::nth_element(values, values.begin() + static_cast<ptrdiff_t>(rank));
        return values[rank];
    };
    const auto outliers = static_cast<size_t>(share * static_cast<double>(values.size()));
    return {ranked(outliers), ranked(values.size() - 1 - outliers)};
}

Axis Axis::covering(const Statistics& statistics, bool logarithmic) {
    const auto [min, max] = statistics.extent;
    if (logarithmic && statistics.smallestPositive < max) {
        return {{std::max(statistics.smallestPositive, max * 1e-6), max}, true};
    }
    if (min < max) return {{min, max}};
    const double margin = std::max(std::abs(min), 1.0) / 2;
    return {{min - margin, max + margin}};
}

double Axis::shareOf(double value) const {
    if (!logarithmic) return (value - extent.min) / (extent.max - extent.min);
    return value > 0 ? std::log(value / extent.min) / std::log(extent.max / extent.min) : 0;
}

double Axis::valueAt(double share) const {
    return logarithmic ? extent.min * std::pow(extent.max / extent.min, share)
                       : std::lerp(extent.min, extent.max, share);
}

size_t Histogram::binOf(double value) const {
    return static_cast<size_t>(std::clamp(axis.shareOf(value) * kBins, 0.0, kBins - 1.0));
}

Histogram countValues(const client::Array& array, Channels channels, const Axis& axis) {
    Histogram histogram{axis, std::vector<Histogram::Bins>(channels.count)};
    forEachValue(array, channels, [&](size_t, uint32_t channel, double value) {
        if (std::isfinite(value)) ++histogram.channels[channel][histogram.binOf(value)];
    });
    return histogram;
}

std::array<Rgba, Histogram::kBins> sampleRamp(const client::Array& array, uint32_t channel, const Histogram& histogram,
                                              const client::Picture& preview) {
    std::array<Rgba, Histogram::kBins> ramp{};
    forEachValue(array, {channel, 1}, [&](size_t texel, uint32_t, double value) {
        if (std::isfinite(value)) ramp[histogram.binOf(value)] = colorAt(preview, texel);
    });
    return ramp;
}

std::optional<Rgba> sampleColor(const client::Array& array, uint32_t channel, double value,
                                const client::Picture& preview) {
    std::optional<Rgba> color;
    forEachValue(array, {channel, 1}, [&](size_t texel, uint32_t, double candidate) {
        if (!color && candidate == value) color = colorAt(preview, texel);
    });
    return color;
}

client::Picture markNonFinite(const client::Array& array, Channels channels) {
    const uint32_t width = array.info.size().width();
    const uint32_t height = array.info.size().height();
    std::vector<Rgba> marks(size_t{width} * height);
    forEachValue(array, channels, [&](size_t texel, uint32_t, double value) {
        if (std::isfinite(value) || texel >= marks.size() || marks[texel] == kNanMark) return;
        const bool onStripe = (texel % width + texel / width) % 8 == 0;
        marks[texel] = std::isnan(value) ? kNanMark : kInfinityMark & (onStripe ? 0x68FFFFFF : 0x24FFFFFF);
    });
    const auto* bytes = reinterpret_cast<const uint8_t*>(marks.data());
    return {width, height, {bytes, bytes + marks.size() * sizeof(Rgba)}};
}

std::string formatValue(double value, v1::Array::Type type, int digits) {
    if (std::isnan(value)) return "NaN";
    if (std::isinf(value)) return value > 0 ? "+inf" : "-inf";
    if (type != v1::Array::TYPE_FLOAT32) return fmt::format("{:.0f}", value);
    return digits > 0 ? fmt::format("{:.{}g}", value, digits) : fmt::format("{}", static_cast<float>(value));
}

std::string formatField(const v1::Field& field, std::span<const double> values, v1::Array::Type type, int digits) {
    std::string text;
    for (const double value : values) text += (text.empty() ? "" : "  ") + formatValue(value, type, digits);
    if (values.size() == 1 && values[0] >= 0 && values[0] <= UINT32_MAX) {
        const auto name = field.legend().find(static_cast<uint32_t>(values[0]));
        if (name != field.legend().end()) text += " (" + name->second + ")";
    }
    return text;
}

std::string componentName(uint32_t component, uint32_t components) {
    return components <= 4 ? std::string(1, "xyzw"[component]) : std::to_string(component);
}

}  // namespace farframe::viewer
