#include <random>

#include "render/scene/gpu/scene_layout.h"
#include "render/scene/import/limits.h"
#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

constexpr uint kKindsOfPart = 4;

/// Rows of boxes, each with its own factors: glossy and glowing, matte, cut out, and blended. With `apart`, each also
/// has a white texture of its own, which changes nothing but keeps it out of the others' batches.
std::shared_ptr<const GpuScene> partsOfManyMaterials(bool apart) {
    SceneBuilder builder;
    std::mt19937 seeded(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
    const auto random = [&](float low, float high) { return std::uniform_real_distribution(low, high)(seeded); };
    const TextureRef holes = builder.texture({2, 1}, {uvec4(255), uvec4(0)});
    for (uint i = 0; i < kKindsOfPart * kFewestMaterialsToShare; ++i) {
        Material material = pbr({random(0, 1), random(0, 1), random(0, 1)}, random(0, 1), random(0.1, 0.4));
        if (i % kKindsOfPart == 0) {
            material.emissive = vec3(random(0.1, 1));
            material.ior = random(1.6, 2);
        } else if (i % kKindsOfPart == 1) {
            material = pbr(material.baseColor, 0, random(0.8, 1));
        } else if (i % kKindsOfPart == 2) {
            material.alphaMode = AlphaMode::mask;
            material.texture(TextureSlot::baseColor) = holes;
        } else {
            material.alphaMode = AlphaMode::blend;
            material.baseColor.a = random(0.2, 0.8);
        }
        if (apart) material.texture(TextureSlot::occlusion) = builder.texture({1, 1}, {uvec4(255)});
        builder.box(dvec3(uvec3(i % 25, i / 25, 0)) / 2.0 - dvec3(6, 5, 0), dvec3(0.2), material);
    }
    return builder.upload();
}

TEST(MaterialTable, SharedBatchesGiveThePictureOfSeparateOnes) {
    const auto shared = partsOfManyMaterials(false), separate = partsOfManyMaterials(true);
    EXPECT_EQ(shared->layout(0, {})->batches.size(), kKindsOfPart);
    EXPECT_EQ(separate->layout(0, {})->batches.size(), kKindsOfPart * kFewestMaterialsToShare);
    for (const std::string& pipeline : pipelineNames()) {
        const auto look = [&](const std::shared_ptr<const GpuScene>& scene) {
            FrameRequest request = viewOf(scene, {2, 3, 12}, dvec3(0));
            request.pipeline = pipeline;
            return shoot(request, {"final", "material_id", "depth"}).buffers;
        };
        EXPECT_EQ(look(shared), look(separate)) << pipeline;
    }
}

TEST(MaterialTable, OnlyMaterialsThatCutTheSameHolesShare) {
    SceneBuilder builder;
    Material leaf{.alphaMode = AlphaMode::mask};
    leaf.texture(TextureSlot::baseColor) = builder.texture({1, 1}, {uvec4(255)});
    std::vector<Material>& materials = builder.scene.materials;
    materials.assign(kFewestMaterialsToShare + 5, leaf);
    materials[1].alphaCutoff = 0.7;
    materials[2].baseColor.a = 0.7;
    materials[3].texture(TextureSlot::baseColor)->uvTransform[2].x = 0.5;
    materials[4].doubleSided = true;
    materials[5].baseColor.r = 0.7;
    const std::vector<MaterialTraits> traits = findMaterialTraits(builder.scene);
    for (uint i = 0; i < traits.size(); ++i) EXPECT_EQ(traits[i].leader, i < 5 ? i : 0);
}

/// A sheet over a floor, which a clip can change in two seconds.
SceneBuilder sheetOverFloor(Material material, float progress) {
    SceneBuilder builder;
    material.baseColor = glm::mix(vec4(1, 0, 0, 1), vec4(0, 0, 1, 0), progress);
    material.clearcoat = progress;
    material.texture(TextureSlot::baseColor) = builder.texture({2, 1}, {uvec4(255), uvec4(0)});
    material.texture(TextureSlot::baseColor)->uvTransform[2].x = progress;
    builder.quad({0, 1, 0}, {0, 1, 0}, dvec2(1), material);
    builder.floor(3);
    return builder;
}

std::shared_ptr<const GpuScene> changingSheet(const Material& material) {
    SceneBuilder builder = sheetOverFloor(material, 0);
    const auto channel = [](const std::string& pointer, std::vector<float> values) {
        return PointerChannel{.pointer = "/materials/0/" + pointer, .times = {0, 2}, .values = std::move(values)};
    };
    builder.scene.clips.push_back(
        {.duration = 2,
         .pointerChannels = {
             channel("pbrMetallicRoughness/baseColorFactor", {1, 0, 0, 1, 0, 0, 1, 0}),
             channel("extensions/KHR_materials_clearcoat/clearcoatFactor", {0, 1}),
             channel("pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/offset", {0, 0, 1, 0})}});
    return builder.upload();
}

TEST(MaterialTable, AnAnimatedMaterialLooksAsIfSavedThatWayInItsOwnSession) {
    for (const AlphaMode mode : {AlphaMode::mask, AlphaMode::blend}) {
        const Material sheet{.alphaMode = mode, .metallic = 0};
        const auto changing = changingSheet(sheet);
        const auto at = [](const std::shared_ptr<const GpuScene>& scene, double time) {
            FrameRequest request = viewOf(scene, {0, 6, 3}, dvec3(0),
                                          {{"environment.intensity", "0"}, {"sun.direction", "1,1,0"}}, {48, 48});
            request.time = time;
            return request;
        };
        Renderer playing(device()), paused(device());
        const Values atRest = shoot(paused, at(changing, 0), {"hdr"})["hdr"];
        for (const float progress : {0.25F, 0.75F}) {
            const Values seen = shoot(playing, at(changing, 2 * progress), {"hdr"})["hdr"];
            const Values saved = shoot(at(sheetOverFloor(sheet, progress).upload(), 0), {"hdr"})["hdr"];
            double difference = 0, change = 0;
            for (size_t i = 0; i < seen.data.size(); ++i) {
                difference += std::abs(seen.data[i] - saved.data[i]);
                change += std::abs(atRest.data[i] - saved.data[i]);
            }
            // What can change is drawn into the shadow maps apart, so a few pixels along the shadow's edge may differ.
            EXPECT_LT(difference, 0.05 * change) << progress;
        }
        EXPECT_EQ(shoot(paused, at(changing, 0), {"hdr"})["hdr"], atRest);
    }
}

TEST(MaterialTable, HoldsAsManyMaterialsAsAFileMayHave) {
    constexpr uint kSide = 256;
    static_assert(uint64_t{kSide} * kSide == gltf::kMaterials.most);
    SceneBuilder builder;
    for (uint y = 0; y < kSide; ++y) {
        for (uint x = 0; x < kSide; ++x)
            builder.quad({x + 0.5, -(y + 0.5), 0}, {0, 0, 1}, dvec2(0.5), unlit(vec3(x, y, 0) / 256.0F));
    }
    FrameRequest request = viewOf(builder.upload(), {128, -128, 300}, {128, -128, 0},
                                  {{"sun.intensity", "0"}, {"environment.intensity", "0"}}, uvec2(kSide));
    request.camera.lens = Orthographic{kSide};
    EXPECT_EQ(request.scene->layout(0, {})->batches.size(), kSide * kSide / kMaxBatchInstances);
    const Shot shot = shoot(request, {"material_id", "base_color"});
    for (uint i = 0; i < kSide * kSide; ++i) {
        const uvec2 pixel(i % kSide, i / kSide);
        ASSERT_EQ(shot["material_id"].at(pixel), i + 1);
        ASSERT_LT(glm::distance(shot["base_color"].rgb(pixel), vec3(pixel, 0) / 256.0F), 0.01);
    }
}

}  // namespace
}  // namespace farframe::render::test
