#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "farframe/v1/frame.pb.h"

namespace farframe::client {

/// A lossless copy of a buffer.
struct Array {
    v1::Array info;
    /// Elements of `info.type()`, ordered [layer][row][column][channel].
    std::vector<uint8_t> bytes;

    /// Throws if `info` describes an array too large to be believed.
    static Array zeros(const v1::Array& info);

    /// `Element` is uint8_t, uint32_t or float, to match `info.type()`.
    template <typename Element>
    std::span<const Element> elements() const {
        return {reinterpret_cast<const Element*>(bytes.data()), bytes.size() / sizeof(Element)};
    }

    size_t elementCount() const;
    /// Whatever the type: a double holds all three exactly.
    double element(size_t index) const;
    double at(uint32_t x, uint32_t y, uint32_t channel = 0, uint32_t layer = 0) const;
};

size_t elementSize(v1::Array::Type type);

/// 8-bit sRGB, four bytes a pixel (RGBA), row 0 at the top, no padding.
struct Picture {
    uint32_t width = 0;
    uint32_t height = 0;
    std::vector<uint8_t> rgba;
};

}  // namespace farframe::client
