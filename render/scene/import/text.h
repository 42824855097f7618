#pragma once

#include <string>
#include <string_view>

#include "render/scene/import/bytes.h"

namespace farframe::render::gltf {

/// Of ASCII letters only.
std::string lowerCase(std::string_view text);
std::string upperCase(std::string_view text);

/// A key as a step of the path by which a message names a JSON value.
std::string keyInPath(std::string_view key);

/// A text file as UTF-8 with "\n" ending each line, however it was saved. It is copied to `storage` only if need be.
std::string_view plainTextOf(std::string_view name, Bytes file, std::string& storage);

}  // namespace farframe::render::gltf
