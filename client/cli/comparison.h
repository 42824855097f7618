#pragma once

#include <cstddef>
#include <vector>

#include "client/library/array.h"

namespace farframe::cli {

/// How two arrays of one shape and type differ. 8-bit values count from 0 to 1. Whole numbers are identifiers or
/// counts, for which no tolerance holds. NaN equals NaN, and is infinitely far from all else.
struct Comparison {
    Comparison(const client::Array& first, const client::Array& second, double tolerance);

    /// Black where texels are equal, and from blue through red to yellow as their difference nears the largest.
    client::Array picture() const;

    v1::Size size;                 // with the layers one below the other
    std::vector<float> distances;  // of each texel, in its worst channel
    size_t texelsOver = 0;         // the tolerance
    size_t worstTexel = 0;
    double largest = 0;
    double largestFinite = 0;
    double mean = 0;  // of the finite distances
};

bool haveOneShape(const v1::Array& first, const v1::Array& second);

}  // namespace farframe::cli
