#include <fmt/core.h>

#include "render/scene/animation.h"
#include "tests/render/scene/import/expectations.h"
#include "tests/render/scene/import/texture_fixtures.h"

namespace farframe::test {
namespace {

/// Adds a channel to the first clip that goes from the first half of `values` to the second in two seconds.
void animate(GltfBuilder& gltf, const std::string& pointer, const std::vector<float>& values,
             const char* interpolation = "LINEAR") {
    const size_t sampler =
        gltf.append("/animations/0/samplers",
                    fmt::format("{{'input': {}, 'output': {}, 'interpolation': '{}'}}", gltf.floats(1, {0, 2}),
                                gltf.floats(values.size() / 2, values), interpolation));
    gltf.append("/animations/0/channels", fmt::format("{{'sampler': {}, 'target': {{'path': 'pointer', 'extensions': "
                                                      "{{'KHR_animation_pointer': {{'pointer': '{}'}}}}}}}}",
                                                      sampler, pointer));
}

render::Pose poseAt(const Scene& scene, double time) {
    render::Pose pose(scene);
    pose.set(&scene.clips.at(0), time);
    return pose;
}

TEST(Visibility, IsInheritedAndAnimated) {
    GltfBuilder gltf = GltfBuilder::triangle().set("/nodes", "[{'mesh': 0}, {'children': [0, 2]}, {}, {}]");
    for (const std::string node : {"1", "2"})
        gltf.set("/nodes/" + node + "/extensions/KHR_node_visibility/visible", "false");
    animate(gltf, "/nodes/1/extensions/KHR_node_visibility/visible", {0, 1}, "STEP");
    const Scene scene = gltf.import();
    const auto visible = [](const render::Pose& pose) {
        return std::vector{pose.isVisible(0), pose.isVisible(1), pose.isVisible(2), pose.isVisible(3)};
    };
    render::Pose pose = poseAt(scene, 2);
    EXPECT_EQ(visible(pose), (std::vector{true, true, false, true}));
    EXPECT_TRUE(pose.canChangeVisibility(0) && !pose.canChangeVisibility(3) && !pose.canMove(0));
    pose.set(nullptr, 0);
    for (const render::Pose& hidden : {pose, poseAt(scene, 1.9), render::Pose(scene)})
        EXPECT_EQ(visible(hidden), (std::vector{false, false, false, true}));
}

TEST(AnimationPointer, MovesAndMorphsNodes) {
    GltfBuilder gltf = GltfBuilder::triangle().primitive("targets", "[{'POSITION': 0}, {'POSITION': 0}]");
    animate(gltf, "/nodes/0/translation", {0, 0, 0, 4, 0, 0});
    animate(gltf, "/nodes/0/weights/1", {0, 1});
    const Scene scene = gltf.import();
    const render::Pose pose = poseAt(scene, 1);
    EXPECT_EQ(pose.worldFromNode(0)[3].x, 2);
    EXPECT_TRUE(pose.morphWeights(0)[0] == 0 && pose.morphWeights(0)[1] == 0.5F);
}

TEST(AnimationPointer, ChangesFactorsWithinTheirRanges) {
    GltfBuilder gltf = GltfBuilder::triangle().set("/materials", "[{}, {'emissiveFactor': [1, 0.5, 0]}]");
    animate(gltf, "/materials/1/pbrMetallicRoughness/baseColorFactor", {1, 0, 0, 1, 0, 0, 1, 0});
    animate(gltf, "/materials/1/pbrMetallicRoughness/roughnessFactor", {1, 9});
    animate(gltf, "/materials/1/extensions/KHR_materials_emissive_strength/emissiveStrength", {0, 8});
    animate(gltf, "/materials/1/extensions/KHR_materials_transmission/transmissionFactor", {0, 0.75});
    animate(gltf, "/materials/1/extensions/KHR_materials_specular/specularFactor", {1, 0.25});
    const Scene scene = gltf.import();
    render::Pose pose = poseAt(scene, 1);
    EXPECT_EQ(pose.animatedMaterials().size(), 1);
    EXPECT_EQ(pose.material(1).baseColor, vec4(0.5, 0, 0.5, 0.5));
    EXPECT_EQ(pose.material(1).roughness, 1);
    EXPECT_EQ(pose.material(1).emissive, vec3(4, 2, 0));
    EXPECT_TRUE(pose.peakMaterial(1).transmission == 0.75F && pose.peakMaterial(1).specular == 0.25F);
    pose.set(nullptr, 0);
    EXPECT_EQ(pose.material(1).emissive, vec3(1, 0.5, 0));
}

TEST(AnimationPointer, OnePartOfATextureTransformLeavesTheOthers) {
    const auto turned = [](const std::string& angle) {
        return showing(encodePng({1, 1}, Texels(1)))
            .set("/materials/0/occlusionTexture/extensions/KHR_texture_transform",
                 "{'offset': [0.5, 3], 'scale': [-2, 4], 'rotation': " + angle + "}");
    };
    GltfBuilder gltf = turned("0.1");
    animate(gltf, "/materials/0/occlusionTexture/extensions/KHR_texture_transform/rotation", {0, 2});
    const Scene scene = gltf.import();
    const auto corner = [](const render::Material& material) {
        return material.texture(render::TextureSlot::occlusion)->uvTransform * vec3(1, 2, 1);
    };
    EXPECT_TRUE(isNear(corner(poseAt(scene, 1).material(0)), corner(turned("1").import().materials[0])));
}

TEST(AnimationPointer, ChangesLightsAndCameras) {
    GltfBuilder gltf = GltfBuilder::triangle().set("/cameras/0", "{'type': 'perspective', 'perspective': {'yfov': 1}}");
    gltf.set("/extensions/KHR_lights_punctual/lights/0", "{'type': 'spot', 'spot': {'innerConeAngle': 0.7}}");
    animate(gltf, "/extensions/KHR_lights_punctual/lights/0/intensity", {0, 10});
    animate(gltf, "/extensions/KHR_lights_punctual/lights/0/spot/outerConeAngle", {0.25, 0.75});
    animate(gltf, "/cameras/0/perspective/yfov", {1, 2});
    const Scene scene = gltf.import();
    const render::Pose pose = poseAt(scene, 1);
    EXPECT_TRUE(pose.light(0).intensity == 5 && pose.light(0).innerConeAngle == 0.5F);
    EXPECT_EQ(pose.peakLight(0).intensity, 10);
    EXPECT_EQ(pose.camera(0).verticalFov, 1.5);
}

TEST(AnimationPointer, WhatTheSceneLacksIsNotPlayed) {
    for (const std::string pointer :
         {"/materials/7/alphaCutoff", "/materials/0/normalTexture/extensions/KHR_texture_transform/rotation",
          "/nodes/0/weights/0", "/nodes/0/name"}) {
        GltfBuilder gltf = GltfBuilder::triangle().set("/materials/0", "{}");
        animate(gltf, pointer, {0, 1});
        Scene scene = gltf.import();
        EXPECT_TRUE(warns(scene, "are not played")) << pointer;
        // Nor does a pose trust a channel that did not come through the importer.
        scene.clips[0].pointerChannels = {{.pointer = pointer, .times = {0}, .values = {1}},
                                          {.pointer = "/materials/0/emissiveFactor", .times = {0}, .values = {1}}};
        EXPECT_TRUE(poseAt(scene, 0).animatedMaterials().empty());
    }
}

}  // namespace
}  // namespace farframe::test
