#pragma once

#include <cstddef>
#include <span>

#include "render/base/math.h"

namespace farframe::server {

using render::uvec2;

/// Pixels that someone else owns.
struct Picture {
    enum class Format { nv12, rgba };

    Format format = Format::nv12;
    uvec2 size{0};
    uvec2 storedSize{0};  // with padding
    std::span<const std::byte> bytes;
};

}  // namespace farframe::server
