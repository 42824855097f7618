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

/// Variations of `city`, for benchmarks. The defaults give the built-in scene.
struct CityOptions {
    int lights = 1000;  // point and spot lights, up to 1,000, spread evenly over the ungrown city
    int growth = 1;     // times as many blocks, up to 10; the added ones are out of the first camera's sight
};

std::vector<std::byte> generateCity(const CityOptions& options);

}  // namespace farframe::render
