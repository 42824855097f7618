#pragma once

#include <bit>
#include <cstddef>
#include <cstring>
#include <span>
#include <string_view>

namespace farframe::render::gltf {

using Bytes = std::span<const std::byte>;

static_assert(std::endian::native == std::endian::little, "GLB and DDS files are read in place");

/// The value at `offset`, which need not be aligned. The caller has checked that it is in range.
template <typename T>
T load(Bytes bytes, size_t offset) {
    T value;
    std::memcpy(&value, bytes.data() + offset, sizeof value);
    return value;
}

inline std::string_view asText(Bytes bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline const unsigned char* asUnsigned(Bytes bytes) {
    return reinterpret_cast<const unsigned char*>(bytes.data());
}

}  // namespace farframe::render::gltf
