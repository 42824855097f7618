#include <cstring>

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

TEST(LargeTexture, ArrivesWholeOnADeviceWithNoRoomForASecondCopy) {
    // Of 64 MiB and a little, with no mips. Red rises down the rows.
    constexpr uvec2 kSize{4096, 4099};
    std::vector<std::byte> texels(size_t{4} * kSize.x * kSize.y);
    for (size_t row = 0; row < kSize.y; ++row)
        std::memset(&texels[4 * row * kSize.x], static_cast<int>(255 * row / kSize.y), size_t{4} * kSize.x);
    Material material = unlit(vec3(1));
    material.texture(TextureSlot::baseColor) = TextureRef{.sampler = {.mipmaps = false}};
    SceneBuilder builder;
    builder.add(quadShape(), material);
    builder.scene.textures.push_back({.size = kSize});
    builder.scene.textures[0].mips.emplace_back(std::move(texels));

    const auto tight = gpu::openDevice({.validation = true, .memoryLimit = 100 << 20});
    Renderer renderer(tight);
    const Shot shot =
        shoot(renderer, viewOf(render::upload(tight, std::move(builder.scene)), {0, 3, 1}, dvec3(0)), {"base_color"});
    for (const double z : {-0.9, -0.3, 0.3, 0.9})
        EXPECT_NEAR(shot["base_color"].at(shot.pixelOf({0, 0, z})), (1 + z) / 2, 0.02) << z;
}

}  // namespace
}  // namespace farframe::render::test
