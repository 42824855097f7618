#pragma once

#include <optional>
#include <vector>

#include "client/viewer/model/values.h"

namespace farframe::viewer {

/// How far two arrays are apart at each texel: the largest absolute difference among its channels. Like NaNs and like
/// infinities are equal, and either is infinitely far from anything else.
struct Difference {
    uint32_t width = 0;
    uint32_t height = 0;
    std::vector<float> texels;
    size_t differing = 0;
    /// Of the finite differences.
    double largest = 0;
    double mean = 0;
};

/// Nothing unless both are one layer of the same size, with as many channels.
std::optional<Difference> subtract(const client::Array& a, Channels channelsOfA, const client::Array& b,
                                   Channels channelsOfB);

/// From black at 0, which no other share gets, to pale yellow at 1.
Rgba heatColor(float share);
client::Picture drawDifference(const Difference& difference, float fullScale);

}  // namespace farframe::viewer
