// Part of the build: bakes the hall's lightmap, and writes its PNG file as the elements of a C++ array.

#include <fmt/os.h>

#include "render/scene/builtin/hall/hall.h"
#include "render/scene/builtin/kit/painting.h"
#include "render/scene/import/import.h"
#include "render/scene/rays/lightmap.h"

namespace farframe::render::builtin {
namespace {

// The means of the built-in sky above and below the horizon.
constexpr vec3 kMeanSky{0.44, 0.55, 0.78};
constexpr vec3 kMeanGround{0.25, 0.25, 0.26};

std::vector<std::byte> bakeHallLightmap() {
    const std::vector<std::byte> blank = paintColor(ivec2(1), [](vec2) { return Paint{}; }).color;
    Scene hall = importGltf("hall", buildHall(blank), [](const std::string&) { return std::nullopt; });
    const std::vector<vec3> texels = bakeLightmap(std::move(hall), {kHallLightmapSize, kMeanSky, kMeanGround});
    const auto texelAt = [&](vec2 uv) {
        const ivec2 at = uv * vec2(kHallLightmapSize);
        return Paint{texels[at.y * kHallLightmapSize.x + at.x]};
    };
    return paintColor(kHallLightmapSize, texelAt).color;
}

}  // namespace
}  // namespace farframe::render::builtin

int main(int argc, char** argv) try {
    if (argc != 2) throw std::invalid_argument("Usage: bake_hall OUTPUT");
    const std::vector<std::byte> png = farframe::render::builtin::bakeHallLightmap();
    auto output = fmt::output_file(argv[1]);
    for (const std::byte byte : png) output.print("{},\n", static_cast<int>(byte));
    return 0;
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
}
