// Clip planes, the up axis, and cameras and lights that a clip changes.

#include <cmath>

#include "tests/render/pipelines/each_pipeline.h"
#include "tests/render/support/errors.h"

namespace farframe::render::test {
namespace {

using SceneCameras = EachPipeline;
FOR_EACH_PIPELINE(SceneCameras);

/// From a camera at z = 3: its housing at 0.1, a plate at 2, and a wall at 3.
SceneBuilder housedCamera(bool orthographic = false) {
    SceneBuilder scene;
    scene.quad(dvec3(0), {0, 0, 1}, {9, 9});
    scene.quad({0, 0, 1}, {0, 0, 1}, {0.3, 0.3});
    scene.box({0, 0, 3}, dvec3(0.1), {.doubleSided = true});
    scene.scene.cameras.push_back({.orthographic = orthographic, .znear = 0.5, .zfar = 2.5});
    scene.add({.transform = {.translation = {0, 0, 3}}, .camera = 0});
    return scene;
}

/// At the centre, and beside the plate.
void expectDepths(const FrameRequest& request, float center, float side) {
    const Values depth = shoot(request, {"depth"})["depth"];
    for (const auto& [x, expected] : {std::pair(48U, center), {4U, side}}) {
        if (std::isinf(expected)) {
            EXPECT_EQ(depth.at(x, 36), expected);
        } else {
            EXPECT_NEAR(depth.at(x, 36), expected, 1e-4);
        }
    }
}

TEST_P(SceneCameras, TheFilesPlanesHoldAtItsCameraAlone) {
    const auto scene = housedCamera().upload();
    expectDepths(requestFor(scene, {}), 2, INFINITY);
    expectDepths(requestFor(scene, {.eye = dvec3(0, 0, 3), .target = dvec3(0)}), 2, INFINITY);
    expectDepths(requestFor(scene, {.eye = dvec3(0, 0, 2.8), .target = dvec3(0)}), 1.8, 2.8);
    expectDepths(requestFor(scene, {.eye = dvec3(0, 0, 1.2), .target = dvec3(0)}), 0.2, 0.2);
    expectDepths(requestFor(housedCamera(true).upload(), {}), 2, INFINITY);
}

TEST_P(SceneCameras, TheRequestsPlanesWin) {
    const auto scene = housedCamera().upload();
    expectDepths(requestFor(scene, {.farClip = 10}), 2, 3);
    expectDepths(requestFor(scene, {.nearClip = 0.01}), 0.1, 0.1);
    expectDepths(requestFor(scene, {.nearClip = 2.6}), 3, 3);
    expectDepths(requestFor(scene, {.eye = dvec3(0, 0, 2), .target = dvec3(0), .farClip = 1.5}), 1, INFINITY);
}

TEST(ClipPlanes, ThoseThatMakeNoViewAreRefused) {
    EXPECT_TRUE(failsWith([] { validate({.nearClip = 0}); }, "near clip"));
    EXPECT_TRUE(failsWith([] { validate({.farClip = std::nan("")}); }, "far clip"));
    EXPECT_TRUE(failsWith([] { validate({.nearClip = 2, .farClip = 1}); }, "smaller near"));
}

TEST_P(SceneCameras, ClipPlanesLeaveLightAndShadowAsTheyAre) {
    SceneBuilder yard;
    yard.floor(3);
    yard.box({0, 1, 0}, dvec3(0.5));
    yard.light({.intensity = 2}, {1, 0.5, 1});
    const auto scene = yard.upload();
    CameraRequest camera{.eye = dvec3(0, 6, 8), .target = dvec3(0)};
    const Values open = shoot(requestFor(scene, camera), {"final"})["final"];
    camera.nearClip = 5;
    camera.farClip = 14;
    EXPECT_LE(largestDifference(shoot(requestFor(scene, camera), {"final"})["final"], open), 3);
}

TEST_P(SceneCameras, AClipChangesTheLensAndTheLights) {
    SceneBuilder stage = housedCamera();
    stage.scene.nodes[2].visible = false;
    stage.light({.type = LightType::directional, .color = {1, 0, 0}, .intensity = 0}, dvec3(0), {0, 0, -1});
    const uint lamp = stage.light({.color = {0, 1, 0}, .intensity = 1}, {0, 0, 2});
    const auto jump = [](std::string pointer, float from, float to) {
        return PointerChannel{std::move(pointer), Interpolation::step, {0, 1}, {from, to}};
    };
    stage.scene.clips.push_back(
        {.duration = 2,
         .pointerChannels = {
             jump("/cameras/0/perspective/zfar", 2.5, 10),
             jump("/extensions/KHR_lights_punctual/lights/0/intensity", 0, 1),
             jump("/nodes/" + std::to_string(lamp) + "/extensions/KHR_node_visibility/visible", 1, 0)}});
    FrameRequest request =
        requestFor(stage.upload(), {}, {{"environment.intensity", "0"}, {"exposure", "0"}, {"tonemap.curve", "none"}});
    constexpr float kOneOverPi = 153;  // in sRGB
    for (const double time : {0.5, 1.5}) {
        request.time = time;
        const Shot shot = shoot(request, {"final", "depth"});
        EXPECT_NEAR(finalAt(shot, {0, 0, 1}, 0), time < 1 ? 0 : kOneOverPi, 3);
        EXPECT_NEAR(finalAt(shot, {0, 0, 1}, 1), time < 1 ? kOneOverPi : 0, 3);
        EXPECT_EQ(std::isinf(shot["depth"].at(4, 36)), time < 1);
    }
}

TEST_P(SceneCameras, AZUpSceneLooksLikeItsYUpTwinAndKeepsItsCoordinates) {
    const auto build = [](const dmat3& turn) {
        SceneBuilder scene;
        scene.box(turn * dvec3(0, 1, 0), glm::abs(turn * dvec3(0.3, 1, 0.5)), lambert({0.8, 0.3, 0.1}));
        scene.box(turn * dvec3(1, 0.2, 1), dvec3(0.2));
        return scene.upload();
    };
    const dmat3 toZUp(1, 0, 0, 0, 0, 1, 0, -1, 0);
    for (SettingTexts settings :
         {SettingTexts{{"probes", "false"}}, {{"probes", "false"}, {"presentation", "studio"}}}) {
        const Shot yUp = shoot(requestFor(build(dmat3(1)), {}, settings), {"final"});
        settings["up_axis"] = "z";
        const Shot zUp = shoot(requestFor(build(toZUp), {}, settings), {"final"});
        EXPECT_LT(glm::distance(zUp.frame.camera.eye, toZUp * yUp.frame.camera.eye), 1e-5);
        EXPECT_EQ(zUp.frame.camera.up, dvec3(0, 0, 1));
        double sum = 0;
        for (size_t i = 0; i < yUp["final"].data.size(); ++i)
            sum += std::abs(zUp["final"].data[i] - yUp["final"].data[i]);
        EXPECT_LT(sum / static_cast<double>(yUp["final"].data.size()), 0.5);
    }
}

}  // namespace
}  // namespace farframe::render::test
