#include "tests/server/support/test_scenes.h"

#include <fmt/format.h>

#include <array>
#include <random>
#include <vector>

namespace farframe::server::test {

std::string barsDocument() {
    std::vector<std::string> nodes, meshes, materials;
    for (int i = 0; i < 8; ++i) {
        const render::ivec3 color = barColor(i);
        nodes.push_back(fmt::format(R"({{"name": "bar {0}", "mesh": {0}, "translation": [{1}, 0, 0]}})", i, i - 4));
        meshes.push_back(fmt::format(
            R"({{"name": "quad {0}", "primitives": [{{"attributes": {{"POSITION": 0}}, "mode": 5, "material": {0}}}]}})",
            i));
        materials.push_back(fmt::format(
            R"({{"name": "paint {}", "pbrMetallicRoughness": {{"baseColorFactor": [{}, {}, {}, 1], "metallicFactor": 0}}}})",
            i, color.r, color.g, color.b));
    }
    constexpr std::string_view kRest = R"(
      "asset": {"version": "2.0"}, "scenes": [{"nodes": [0, 1, 2, 3, 4, 5, 6, 7]}],
      "animations": [{"name": "approach", "samplers": [{"input": 1, "output": 2}],
                      "channels": [{"sampler": 0, "target": {"node": 7, "path": "translation"}}]}],
      "accessors": [
        {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3", "min": [0, -1, 0], "max": [1, 1, 0]},
        {"bufferView": 0, "byteOffset": 48, "componentType": 5126, "count": 2, "type": "SCALAR", "min": [0], "max": [2]},
        {"bufferView": 0, "byteOffset": 56, "componentType": 5126, "count": 2, "type": "VEC3"}],
      "bufferViews": [{"buffer": 0, "byteLength": 80}], "buffers": [{"uri": "bars.bin", "byteLength": 80}])";
    return fmt::format(R"({{"nodes": [{}], "meshes": [{}], "materials": [{}], {}}})", fmt::join(nodes, ","),
                       fmt::join(meshes, ","), fmt::join(materials, ","), kRest);
}

std::string barsVertices() {
    const std::array<float, 20> numbers{0, -1, 0, 1, -1, 0, 0, 1, 0, 1, 1, 0, 0, 2, 3, 0, 0, 3, 0, 2};
    return {reinterpret_cast<const char*>(numbers.data()), sizeof numbers};
}

render::ivec3 barColor(int bar) {
    return {bar & 1, bar >> 1 & 1, bar >> 2};
}

std::string noiseEnvironment() {
    std::string file = "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 256 +X 512\n";
    std::mt19937 random(7);
    for (int texel = 0; texel < 512 * 256; ++texel) {
        for (int channel = 0; channel < 3; ++channel) file += static_cast<char>(16 + random() % 240);
        file += '\x80';
    }
    return file;
}

}  // namespace farframe::server::test
