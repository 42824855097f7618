#include "render/scene/builtin/builtin.h"

#include "render/base/text.h"
#include "render/scene/builtin/city/city.h"
#include "render/scene/builtin/hall/hall.h"
#include "render/scene/builtin/kit/gltf_writer.h"

namespace farframe::render {
namespace {

// NOLINTNEXTLINE(modernize-avoid-c-arrays): only the compiler knows its length.
constexpr uint8_t kHallLightmapPng[] = {
#include "render/scene/builtin/hall_lightmap.png.inc"
};

}  // namespace

std::vector<BuiltinScene> builtinScenes() {
    return {
        {"hall", "A Gothic hall with stained glass, candles, smoke, a pool and an animated figure"},
        {"city", "A stress scene: streets at dusk with over 20,000 objects, 10 million triangles and 1,000 lights"},
        {"empty", "Nothing but the sky, for edits to add to"},
    };
}

std::vector<std::byte> generateBuiltinScene(std::string_view name) {
    if (name == "hall") return builtin::buildHall(std::as_bytes(std::span(kHallLightmapPng)));
    if (name == "city") return generateCity({});
    if (name == "empty") return builtin::GltfWriter().finish("empty", {});
    std::vector<std::string> names;
    for (const BuiltinScene& scene : builtinScenes()) names.push_back(scene.name);
    failUnknown("built-in scene", name, names);
}

std::vector<std::byte> generateCity(const CityOptions& options) {
    return builtin::buildCity(options);
}

}  // namespace farframe::render
