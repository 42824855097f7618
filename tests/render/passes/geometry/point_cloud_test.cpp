#include <algorithm>
#include <random>

#include "render/scene/gpu/scene_layout.h"
#include "render/scene/import/prepare_meshes.h"
#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

constexpr uint kDenseCloud = 150'000, kSparseCloud = 2'000;

/// At random, from -extent to extent. Red rises with X, and green with Y.
Scene randomCloud(uint count, vec3 extent = {1, 1, 0}) {
    std::mt19937 random(1);
    std::uniform_real_distribution<float> share;
    Primitive cloud{.topology = Topology::points};
    for (uint i = 0; i < count; ++i) {
        const vec3 place{share(random), share(random), share(random)};
        cloud.positions.push_back((2.0F * place - 1.0F) * extent);
        cloud.colors.emplace_back(place.x, place.y, 0, 1);
        cloud.indices.push_back(i);
    }
    SceneBuilder builder;
    builder.add(cloud, unlit(vec3(1)));
    gltf::prepareMeshes(builder.scene, {});
    return builder.scene;
}

/// The square from -1 to 1 is about 77 pixels wide in it.
FrameRequest liveViewOf(Scene scene, SettingTexts settings = {}, double unit = 1) {
    settings.insert({{"environment.intensity", "0"}, {"quality", "medium"}});
    FrameRequest request = viewOf(upload(std::move(scene)), {0, 0, 3 * unit}, dvec3(0), settings);
    request.camera.up = {0.5, 1, 0};  // so that the points' squares do not line up with any grid
    request.exact = false;
    return request;
}

/// Within 30 pixels of the centre.
double shareOfGaps(const Values& depth) {
    double gaps = 0, all = 0;
    for (uint i = 0; i < depth.data.size(); ++i) {
        if (glm::distance(vec2(i % depth.size.x, i / depth.size.x), vec2(depth.size) / 2.0F) > 30) continue;
        gaps += std::isinf(depth.data[i]) ? 1 : 0;
        ++all;
    }
    return gaps / all;
}

size_t coveredPixels(const Shot& shot) {
    return std::ranges::count_if(shot["depth"].data, [](float depth) { return std::isfinite(depth); });
}

double pointsDrawn(const Shot& shot) {
    return shot.frame.statistics.at("draw_arguments.points");
}

TEST(PointClouds, BlocksKeepEveryPointWithItsColour) {
    const Scene scene = randomCloud(kDenseCloud);
    size_t points = 0;
    float area = 0, worst = 0;
    for (const Primitive& block : scene.meshes[0].primitives) {
        points += block.indices.size();
        area += block.bounds.size().x * block.bounds.size().y;
        for (const uint i : block.indices)
            worst = std::max(worst, glm::distance(vec2(block.positions[i]), 2.0F * vec2(block.colors[i]) - 1.0F));
    }
    EXPECT_GT(scene.meshes[0].primitives.size(), 4);
    EXPECT_EQ(points, kDenseCloud);
    EXPECT_NEAR(area, 4, 0.01) << "the blocks do not overlap";
    EXPECT_LT(worst, 1e-6);
}

TEST(PointClouds, WhatIsDrawnBeforeAWaitForTheShadingStays) {
    FrameRequest request = liveViewOf(randomCloud(2 * kFullBatchPoints));
    request.exact = true;
    const Shot shot = shoot(request, {"depth", "base_color", "draw_arguments_counts"});
    EXPECT_EQ(shot["draw_arguments_counts"].size.y, 2);
    EXPECT_EQ(shareOfGaps(shot["depth"]), 0);
    for (const double x : {-0.5, 0.5}) {
        for (const double y : {-0.5, 0.5})
            EXPECT_NEAR(shot["base_color"].at(shot.pixelOf({x, y, 0})), (x + 1) / 2, 0.03);
    }
}

TEST(PointClouds, ThinOutWithoutGapsWhileMovingAndAreWholeAtRest) {
    FrameRequest request = liveViewOf(randomCloud(kDenseCloud));
    for (const std::string& pipeline : pipelineNames()) {
        SCOPED_TRACE(pipeline);
        request.pipeline = pipeline;
        Renderer renderer(device());
        Shot shot = shoot(renderer, request, {"depth"});
        EXPECT_LT(pointsDrawn(shot), 77 * 77);
        EXPECT_LT(shareOfGaps(shot["depth"]), 0.002);

        for (int frame = 0; frame < 8 && pointsDrawn(shot) < kDenseCloud; ++frame) {
            EXPECT_FALSE(shot.frame.converged);
            shot = shoot(renderer, request, {"depth"});
        }
        EXPECT_EQ(pointsDrawn(shot), kDenseCloud);
    }
}

TEST(PointClouds, ADumpHasEveryPointAtAnyQuality) {
    FrameRequest request = liveViewOf(randomCloud(kDenseCloud), {{"quality", "low"}});
    request.exact = true;
    EXPECT_EQ(pointsDrawn(shoot(request, {})), kDenseCloud);
}

TEST(PointClouds, AVolumeThinsOutAsFarAsASurface) {
    const Shot shot = shoot(liveViewOf(randomCloud(kDenseCloud, vec3(0.7F))), {"depth"});
    EXPECT_LT(pointsDrawn(shot), 2 * coveredPixels(shot));
    EXPECT_LT(shareOfGaps(shot["depth"]), 0.15);
}

TEST(PointClouds, ALiveViewClosesTheGapsInAnyUnitAndADumpOnlyIfAsked) {
    for (const float unit : {1.0F, 1e4F}) {
        FrameRequest request = liveViewOf(randomCloud(kSparseCloud, {unit, unit, 0}), {}, unit);
        EXPECT_LT(shareOfGaps(shoot(request, {"depth"})["depth"]), 0.01);
        request.exact = true;
        const double pixels = std::pow(96 / (3 * std::tan(glm::radians(22.5))), 2);
        EXPECT_NEAR(shareOfGaps(shoot(request, {"depth"})["depth"]), std::exp(-double{kSparseCloud} / pixels), 0.03);
        request.settings.set("points.size", "0");
        EXPECT_LT(shareOfGaps(shoot(request, {"depth"})["depth"]), 0.01);
    }
}

TEST(PointClouds, AFewPointsStayDotsOfTheSizeThatIsSet) {
    SceneBuilder builder;
    builder.add({.topology = Topology::points, .positions = {{-0.51, 0.1, 0}, {0.53, 0.2, 0}}, .indices = {0, 1}},
                unlit(vec3(1)));
    gltf::prepareMeshes(builder.scene, {});
    FrameRequest request = liveViewOf(builder.scene);
    for (const std::string& pipeline : pipelineNames()) {
        request.pipeline = pipeline;
        request.settings.set("points.size", "auto");
        EXPECT_EQ(coveredPixels(shoot(request, {"depth"})), 2) << pipeline;
        request.settings.set("points.size", "5");
        EXPECT_EQ(coveredPixels(shoot(request, {"depth"})), 2 * 5 * 5) << pipeline;
    }
}

}  // namespace
}  // namespace farframe::render::test
