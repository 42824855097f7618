#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "render/scene/import/bytes.h"
#include "render/scene/import/warnings.h"

namespace farframe::render::gltf {

/// The parts of a .gltf or .glb file.
struct Container {
    std::string_view json;
    std::optional<Bytes> binary;
};

/// Tells the two apart by content. Any other format is refused by name, with how to convert it.
/// JSON that has to be converted to UTF-8 is kept in `storage`.
Container openContainer(const std::string& name, Bytes file, std::string& storage, Warnings& warnings);

/// Whether `file` is the short text that Git leaves in place of a large file.
bool isGitLfsPointer(Bytes file);
void refuseGitLfsPointer(std::string_view name, Bytes file);

[[noreturn]] void refuseGltf1();

}  // namespace farframe::render::gltf
