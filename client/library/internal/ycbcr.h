#pragma once

#include <array>
#include <cstddef>

#include "client/library/array.h"

namespace farframe::client {

/// Limited-range BT.709 in 8 bits.
struct YcbcrPlanes {
    std::array<const uint8_t*, 3> rows{};  // the first of each
    std::array<ptrdiff_t, 3> rowBytes{};
    /// One sample of chroma lies in the middle of each 2x2 pixels.
    bool halvesChroma = false;
};

/// Swscale takes three times as long, unless it may repeat chroma samples and darken by up to three levels.
Picture toRgba(const YcbcrPlanes& planes, uint32_t width, uint32_t height);

}  // namespace farframe::client
