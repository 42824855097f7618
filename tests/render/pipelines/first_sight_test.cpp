// What a file shows with no settings at all.

#include <glm/gtc/color_space.hpp>
#include <numbers>

#include "tests/render/pipelines/each_pipeline.h"

namespace farframe::render::test {
namespace {

using FirstSight = EachPipeline;
FOR_EACH_PIPELINE(FirstSight);

const CameraRequest kInRoom{.eye = dvec3(0, 1.5, 3), .target = dvec3(0, 1.2, 0), .lens = Perspective{70}};
constexpr dvec3 kOnRoomFloor(-1, 0, -1);
constexpr dvec3 kOnRedBox(0.6, 0.4, -0.6);

Primitive turnedInsideOut(Primitive shape) {
    for (size_t i = 0; i < shape.indices.size(); i += 3) std::swap(shape.indices[i], shape.indices[i + 1]);
    for (vec3& normal : shape.normals) normal = -normal;
    return shape;
}

/// With walls of no thickness, and a red box.
SceneBuilder sealedRoom() {
    SceneBuilder room;
    room.add(turnedInsideOut(boxShape()), lambert(vec3(0.8F)), {.translation = {0, 1.4, 0}, .scale = {3, 1.4, 4}});
    room.box({0.6, 0.4, -1}, dvec3(0.4), lambert({0.8, 0.05, 0.05}));
    return room;
}

SceneBuilder skyDome() {
    SceneBuilder dome;
    dome.add(turnedInsideOut(sphereShape(16)), lambert({0.3, 0.5, 0.9}), {.scale = dvec3(50)});
    dome.floor(10, lambert(vec3(0.8F)));
    dome.box({0.6, 0.4, -1}, dvec3(0.4), lambert({0.8, 0.05, 0.05}));
    return dome;
}

TEST_P(FirstSight, ARoomOrDomeWithNoLightIsFilledAndSaysSo) {
    for (const SceneBuilder& place : {sealedRoom(), skyDome()}) {
        const Shot shot = shoot(requestFor(place.upload(), kInRoom), {"final"});
        EXPECT_TRUE(warnsOf(shot, "fill_light=false"));
        // A floor's ambient light is 0.56 + 2/3 x 0.42, and the neutral curve takes 0.04 off.
        EXPECT_NEAR(finalAt(shot, kOnRoomFloor), 255 * glm::convertLinearToSRGB(vec3(0.8F * 0.84F - 0.04F)).x, 8);
        EXPECT_GT(finalAt(shot, kOnRedBox, 0), 150);
        EXPECT_LT(finalAt(shot, kOnRedBox, 1), 50);
    }
}

TEST_P(FirstSight, ADollsHouseWithOneDarkRoomIsFilled) {
    SceneBuilder house = sealedRoom();
    house.quad({5, 0, 0}, {0, 1, 0}, {2, 4});
    const Shot shot = shoot(requestFor(house.upload(), {}), {"final"});
    EXPECT_TRUE(warnsOf(shot, "fill_light=false"));
    EXPECT_GT(finalAt(shot, {-2, 0, 2}), 150);
}

TEST_P(FirstSight, APilotLightDoesNotCountAsTheRoomsLight) {
    SceneBuilder room = sealedRoom();
    room.sphere({2, 1.5, -3.9}, 0.05, {.emissive = {5, 0, 0}});
    EXPECT_GT(finalAt(shoot(requestFor(room.upload(), kInRoom), {"final"}), kOnRoomFloor), 150);
}

TEST_P(FirstSight, ADomeThatShutsOutTheScenesSunIsDarkAndSaysWhatToDo) {
    SceneBuilder level = skyDome();
    level.light({.type = LightType::directional, .intensity = 3}, dvec3(0));
    const auto scene = level.upload();
    const Shot shot = shoot(requestFor(scene, kInRoom), {"final"});
    EXPECT_LT(finalAt(shot, kOnRoomFloor), 10);
    EXPECT_TRUE(warnsOf(shot, "probes=false"));
    EXPECT_GT(finalAt(shoot(requestFor(scene, kInRoom, {{"probes", "false"}}), {"final"}), kOnRoomFloor), 80);
}

TEST_P(FirstSight, ARoomWhoseWallsFaceOutwardIsARoomAllTheSame) {
    SceneBuilder cube;
    cube.box({0, 1.4, 0}, {3, 1.4, 4}, {.doubleSided = true, .baseColor = vec4(0.8F), .metallic = 0});
    const auto scene = cube.upload();
    EXPECT_GT(finalAt(shoot(requestFor(scene, kInRoom), {"final"}), kOnRoomFloor), 150);
    const Shot unfilled = shoot(requestFor(scene, kInRoom, {{"fill_light", "false"}}), {"final"});
    EXPECT_LT(std::ranges::max(unfilled["final"].data), 10);
}

TEST_P(FirstSight, NoSunGetsIntoASealedRoomOrDome) {
    for (const SceneBuilder& place : {sealedRoom(), skyDome()}) {
        const Shot shot = shoot(requestFor(place.upload(), kInRoom, {{"environment.intensity", "0"}}), {"final"});
        EXPECT_EQ(std::ranges::max(shot["final"].data), 0);
    }
}

TEST_P(FirstSight, ADomeThatCastsNoShadowLetsTheSunIn) {
    SceneBuilder level = skyDome();
    level.scene.nodes[0].castsShadows = false;
    const Shot shot = shoot(requestFor(level.upload(), kInRoom, {{"sun.intensity", "3"}}), {"final"});
    EXPECT_GT(finalAt(shot, {1.5, 0, -0.5}), 150);
}

TEST(ThinWalls, LetTheSunInByTheirOpeningAlone) {
    SceneBuilder shed;
    shed.floor(3);
    shed.quad({0, 3, 0}, {0, -1, 0}, {3, 3});
    for (const dvec3 side : {dvec3(1, 0, 0), dvec3(-1, 0, 0), dvec3(0, 0, -1)}) shed.quad(3.0 * side, -side, {3, 3});
    const auto scene = shed.upload();
    for (const char* pipeline : {"clustered", "classic"}) {
        FrameRequest request = viewOf(scene, {0, 1.5, 2.6}, {0, 0.9, 0},
                                      {{"sun.direction", "0.45,0.75,0.5"}, {"probes.count", "300"}}, {160, 160});
        request.pipeline = pipeline;
        request.camera.lens = Perspective{100};
        const Shot shot = shoot(request, {"sun_shadow", "front_normal"});
        const Values& sun = shot["sun_shadow"];
        EXPECT_EQ(sun.at(shot.pixelOf({-0.5, 0, 1.3})), 1);
        // The sun gets no farther in than z = 1. What faces away from it is dark whatever its shadow.
        const uvec2 first = shot.pixelOf({-3, 3, -2}), last = shot.pixelOf({2.9, 0, -3});
        float leaked = 0;
        for (uint y = first.y; y <= last.y; ++y) {
            for (uint x = first.x; x <= last.x; ++x)
                leaked += glm::dot(shot["front_normal"].rgb({x, y}), vec3(1)) > 0 ? sun.at(x, y) : 0;
        }
        EXPECT_LT(leaked, 10) << pipeline;
    }
}

TEST_P(FirstSight, TheFillStaysOffForWhoeverBringsOrChoosesLight) {
    const auto dark = sealedRoom().upload();
    for (const SettingTexts& settings : {SettingTexts{{"fill_light", "false"}}, SettingTexts{{"sun.intensity", "3"}}}) {
        const Shot shot = shoot(requestFor(dark, kInRoom, settings), {"final"});
        EXPECT_TRUE(shot.frame.warnings.empty());
        EXPECT_LT(std::ranges::max(shot["final"].data), 10);
    }

    SceneBuilder lamp = sealedRoom();
    lamp.light({.intensity = 5}, {0, 2, 0});
    SceneBuilder panel = sealedRoom();
    panel.quad({0, 2.79, 0}, {0, -1, 0}, {1, 1}, {.baseColor = vec4(0, 0, 0, 1), .emissive = vec3(1)});
    SceneBuilder tube = sealedRoom();
    tube.quad({0, 2.79, 0}, {0, -1, 0}, {0.1, 0.6}, {.baseColor = vec4(0, 0, 0, 1), .emissive = vec3(50)});
    for (const SceneBuilder& lit : {lamp, panel, tube})
        EXPECT_TRUE(shoot(requestFor(lit.upload(), kInRoom), {}).frame.warnings.empty());
}

TEST_P(FirstSight, AViewFromOutsideIsTheSameWithoutTheFill) {
    SceneBuilder yard;
    yard.floor(5);
    yard.box({0, 1, -1}, dvec3(1));
    const auto scene = yard.upload();
    const Shot shot = shoot(requestFor(scene, kInRoom), {"final"});
    EXPECT_TRUE(shot.frame.warnings.empty());
    EXPECT_EQ(shot["final"], shoot(requestFor(scene, kInRoom, {{"fill_light", "false"}}), {"final"})["final"]);
}

TEST_P(FirstSight, TheSunStillFallsThroughASmallSkylight) {
    SceneBuilder room;
    room.floor(4);
    for (const dvec3 side : {dvec3(1, 0, 0), dvec3(-1, 0, 0), dvec3(0, 0, 1), dvec3(0, 0, -1)}) {
        room.box(4.0 * side + dvec3(0, 1.5, 0), dvec3(4, 1.5, 4) - 3.9 * glm::abs(side));
        room.box(2.2 * side + dvec3(0, 3, 0), dvec3(4, 0.05, 4) - 2.2 * glm::abs(side));
    }
    const CameraRequest above{.eye = dvec3(0, 2, 3), .target = dvec3(0)};
    const SettingTexts noon{{"sun.direction", "0,1,0"}, {"environment.intensity", "0"}, {"exposure", "0"}};
    EXPECT_GT(finalAt(shoot(requestFor(room.upload(), above, noon), {"final"}), dvec3(0)), 220);
}

/// A grey slab and an unlit card, far off before the sky, under a light that gives the slab `irradiance`.
std::shared_ptr<const GpuScene> smallSubject(LightType type, float irradiance) {
    SceneBuilder subject;
    subject.box({0, -0.1, 0}, {1, 0.1, 1}, lambert(vec3(0.5F)));
    subject.quad({3, 0, 0}, {0, 1, 0}, {1, 1}, unlit({0.05, 0.5, 0.05}));
    subject.light({.type = type, .intensity = irradiance * (type == LightType::point ? 100 : 1)}, {0, 10, 0});
    return subject.upload();
}

const CameraRequest kFromAfar{.eye = dvec3(0, 20, 20), .target = dvec3(0)};

TEST_P(FirstSight, SunsOfAnyStrengthGiveThePictureOfAnOrdinaryOne) {
    const Values ordinary = shoot(requestFor(smallSubject(LightType::directional, 3), kFromAfar), {"final"})["final"];
    for (const float lux : {0.01F, 2049.0F, 100000.0F}) {
        const Shot shot = shoot(requestFor(smallSubject(LightType::directional, lux), kFromAfar), {"final"});
        EXPECT_LE(largestDifference(shot["final"], ordinary), 2) << lux;
        EXPECT_NEAR(shot.frame.statistics.at("white_point.exposure"), std::log2(3 / lux), 0.01);
    }
}

TEST_P(FirstSight, ASmallSubjectIsNeitherBurntOutNorLost) {
    const auto expectExposed = [](const FrameRequest& request, float strength) {
        const float slab = finalAt(shoot(request, {"final"}), dvec3(0));
        EXPECT_TRUE(slab > 150 && slab < 245) << slab << " at " << strength;
    };
    for (const float candela : {0.01F, 1000.0F, 100000.0F})
        expectExposed(requestFor(smallSubject(LightType::point, candela / 100), kFromAfar), candela);
    const auto scene = smallSubject(LightType::directional, 3);
    for (const float lux : {12.0F, 100000.0F})
        expectExposed(requestFor(scene, kFromAfar, {{"sun.intensity", std::to_string(lux)}}), lux);
}

TEST_P(FirstSight, ARoomLooksTheSameByALampOfAnyStrength) {
    std::vector<Values> pictures;
    for (const float candela : {0.01F, 100000.0F}) {
        SceneBuilder room = sealedRoom();
        room.light({.intensity = candela}, {0, 2, 0});
        const Shot shot = shoot(requestFor(room.upload(), kInRoom), {"final"});
        EXPECT_TRUE(finalAt(shot, kOnRoomFloor) > 120 && finalAt(shot, kOnRoomFloor) < 250)
            << finalAt(shot, kOnRoomFloor);
        pictures.push_back(shot["final"]);
    }
    EXPECT_LE(largestDifference(pictures[0], pictures[1]), 4);
}

TEST(LightUnits, RadianceStaysPhysicalBeyondWhatAHalfFloatHolds) {
    SceneBuilder desk;
    desk.floor(1);
    desk.quad({0.5, 0.01, 0}, {0, 1, 0}, {0.1, 0.1},
              {.baseColor = vec4(0, 0, 0, 1), .emissive = vec3(4096), .specular = 0});
    desk.light({.intensity = 100000, .range = 1000}, {0, 0.5, 0});
    for (const char* pipeline : {"clustered", "classic"}) {
        FrameRequest request = viewOf(desk.upload(), {0, 2, 0.01}, dvec3(0), {{"environment.intensity", "0"}});
        request.pipeline = pipeline;
        const Shot shot = shoot(request, {"hdr"});
        EXPECT_NEAR(shot["hdr"].at(shot.pixelOf(dvec3(0))), 400000 / std::numbers::pi, 1500);
        EXPECT_NEAR(shot["hdr"].at(shot.pixelOf({0.5, 0.01, 0})), 4096, 100);
    }
}

TEST_P(FirstSight, AnUnlitSceneShowsItsTexelsToWithinOne) {
    constexpr uvec2 kTexels(12, 9);
    std::vector<uvec4> texels{
        {200, 120, 60, 255}, {30, 60, 90, 255}, {250, 250, 250, 255}, {255, 1, 3, 255}, {2, 2, 2, 255}};
    for (uint i = texels.size(); i < kTexels.x * kTexels.y; ++i)
        texels.emplace_back(i * 37 % 256, i * 101 % 256, i * 59 % 256, 255);
    SceneBuilder scan;
    Material photo = unlit(vec3(1));
    photo.texture(TextureSlot::baseColor) = scan.texture(kTexels, texels, true);
    scan.quad(dvec3(0), {0, 0, 1}, {4, 3}, photo);
    const CameraRequest headOn{.eye = dvec3(0, 0, 5), .target = dvec3(0), .lens = Orthographic{6}};
    for (const SettingTexts& settings :
         {SettingTexts{}, {{"antialiasing", "taa"}}, {{"antialiasing", "taa"}, {"presentation", "studio"}}}) {
        const Shot shot = shoot(requestFor(scan.upload(), headOn, settings), {"final"}, settings.empty() ? 1 : 12);
        for (uint i = 0; i < texels.size(); ++i) {
            const vec3 shown = shot["final"].rgb(8U * uvec2(i % kTexels.x, i / kTexels.x) + 4U);
            for (int channel = 0; channel < 3; ++channel) EXPECT_NEAR(shown[channel], texels[i][channel], 1) << i;
        }
    }
}

}  // namespace
}  // namespace farframe::render::test
