#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace farframe::render::gltf {

inline bool isDataUri(std::string_view uri) {
    return uri.starts_with("data:");
}

/// The content of a data URI (RFC 2397), unless it is malformed.
std::optional<std::vector<std::byte>> decodeDataUri(std::string_view uri);

}  // namespace farframe::render::gltf
