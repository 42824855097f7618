#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace farframe::render {

struct BuiltinScene {
    std::string name;
    std::string description;
};

/// The first is the default.
std::vector<BuiltinScene> builtinScenes();

/// Generates a built-in scene as a .glb file, the same bytes each time.
std::vector<std::byte> generateBuiltinScene(std::string_view name);

}  // namespace farframe::render
