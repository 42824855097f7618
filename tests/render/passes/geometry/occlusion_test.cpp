#include <algorithm>

#include "render/gpu/device.h"
#include "tests/render/support/scene_builder.h"
#include "tests/support/shared_files.h"

namespace farframe::render::test {
namespace {

struct CullingPair {
    Shot on, off;

    double drawnShare() const {
        return on.frame.statistics.at("draw_arguments.draws") / off.frame.statistics.at("draw_arguments.draws");
    }
};

/// Renders with and without occlusion culling, and expects the same depth.
class CullingComparison {
public:
    CullingPair compare(FrameRequest request) {
        request.settings.set("environment.intensity", "0");
        request.settings.set("sun.intensity", "0");
        request.settings.set("culling.occlusion", "true");
        CullingPair pair{shoot(culled_, request, {"depth", "object_id"})};
        request.settings.set("culling.occlusion", "false");
        pair.off = shoot(whole_, request, {"depth", "object_id"});
        EXPECT_EQ(pair.on["depth"], pair.off["depth"]);
        return pair;
    }

    /// Along a straight walk, while the camera turns once around. Gives the least share that was drawn.
    double walk(const std::shared_ptr<const GpuScene>& scene, dvec3 from, dvec3 to, int steps) {
        double least = 1;
        for (int step = 0; step < steps; ++step) {
            SCOPED_TRACE(step);
            const dvec3 eye = glm::mix(from, to, step / (steps - 1.0));
            const double angle = 2.4 * step;
            FrameRequest request = viewOf(scene, eye, eye + dvec3(std::sin(angle), -0.1, -std::cos(angle)),
                                          {{"quality", "low"}}, {192, 108});
            request.time = step;
            least = std::min(least, compare(request).drawnShare());
        }
        return least;
    }

private:
    Renderer culled_{device()};
    Renderer whole_{device()};
};

bool showsNode(const Shot& shot, uint node) {
    return std::ranges::count(shot["object_id"].data, static_cast<float>(node + 1)) > 0;
}

TEST(OcclusionCulling, DropsWhatAWallHides) {
    SceneBuilder builder;
    builder.box(dvec3(0), {4, 4, 0.1});
    for (int i = -4; i <= 4; ++i) builder.box({0.3 * i, 0, -3}, dvec3(0.1));
    const CullingPair pair = CullingComparison().compare(viewOf(builder.upload(), {0.5, 0.2, 4}, dvec3(0)));
    EXPECT_EQ(pair.on.frame.statistics.at("draw_arguments.draws"), 1);
    EXPECT_EQ(pair.off.frame.statistics.at("draw_arguments.draws"), 10);
}

TEST(OcclusionCulling, LosesNothingThroughAGapOfOnePixel) {
    SceneBuilder builder;
    const double gap = 0.012;
    for (const double side : {-1.0, 1.0}) builder.quad({side * (2 + gap / 2), 0, 0}, {0, 0, 1}, {2, 2});
    const uint behind = builder.box({0, 0, -3}, dvec3(0.2));
    const std::shared_ptr<const GpuScene> scene = builder.upload();
    CullingComparison comparison;
    for (int step = 0; step < 8; ++step) {
        const FrameRequest request =
            viewOf(scene, {0, 0, 4}, {0.011 * step, 0, 0}, {{"culling.resolution", "32"}}, {320, 320});
        EXPECT_TRUE(showsNode(comparison.compare(request).on, behind)) << step;
    }
}

TEST(OcclusionCulling, KeepsWhatSurroundsTheCamera) {
    SceneBuilder builder;
    Material inside = lambert();
    inside.doubleSided = true;
    const uint room = builder.box(dvec3(0), dvec3(1), inside);
    builder.box(dvec3(0), dvec3(3), inside);
    // Only its back faces are toward the camera, so it hides nothing.
    builder.box(dvec3(0), dvec3(0.3));
    const uint seen = builder.box({0, 0, -0.7}, dvec3(0.05));
    const Shot shot = CullingComparison().compare(viewOf(builder.upload(), {0, 0, 0.1}, {0, 0, -1})).on;
    EXPECT_TRUE(showsNode(shot, room));
    EXPECT_TRUE(showsNode(shot, seen));
}

TEST(OcclusionCulling, FrozenItKeepsTheOldCamerasChoice) {
    SceneBuilder builder;
    builder.box(dvec3(0), {4, 4, 0.1});
    const uint hidden = builder.box({0, 0, -3}, dvec3(0.2));
    Renderer renderer(device());
    FrameRequest request = viewOf(builder.upload(), {0, 0, 4}, dvec3(0), {{"culling.freeze", "true"}});
    renderer.render(request);
    request.camera.eye = {0, 0, -8};
    EXPECT_FALSE(showsNode(shoot(renderer, request, {"object_id"}), hidden));
    request.settings.set("culling.freeze", "false");
    EXPECT_TRUE(showsNode(shoot(renderer, request, {"object_id"}), hidden));
}

/// From a scene's camera along its view, level with the ground.
double walkFromCamera(const std::string& name, const std::string& camera, double length, int steps) {
    const std::shared_ptr<const GpuScene> scene = builtinScene(name);
    FrameRequest request =
        viewOf(scene, dvec3(0), dvec3(1), {{"environment.intensity", "0"}, {"quality", "low"}}, {16, 16});
    request.camera = {.name = camera};
    const Camera start = shoot(request, {}).frame.camera;
    const dvec3 ahead = glm::normalize((start.target - start.eye) * dvec3(1, 0, 1));
    return CullingComparison().walk(scene, start.eye, start.eye + ahead * length, steps);
}

TEST(OcclusionCulling, ChangesNoDepthInTheHall) {
    EXPECT_LT(walkFromCamera("hall", "nave", 14, 6), 0.9);
}

TEST(OcclusionCulling, ChangesNoDepthInTheCity) {
    EXPECT_LT(walkFromCamera("city", "street", 60, 4), 0.2);
}

TEST(OcclusionCulling, ServesForwardInAHeavySceneWithOrWithoutItsVisibilitySet) {
    for (const char* visibilitySet : {"false", "true"}) {
        FrameRequest request = viewOf(builtinScene("city"), {1.6, 1.7, 19}, {0.6, 2.3, 15},
                                      {{"quality", "low"}, {"culling.visibility_set", visibilitySet}}, {192, 108});
        request.pipeline = "forward";
        // The set hides more than the test can, which must not bring any of that back.
        EXPECT_LE(CullingComparison().compare(request).drawnShare(), visibilitySet[0] == 't' ? 1 : 0.2);
    }
}

TEST(OcclusionCulling, AMovingViewOnACpuGoesWithoutItOnlyWhileItHidesLittle) {
    SceneBuilder builder;
    builder.box(dvec3(0), {4, 4, 0.1});
    for (int i = -8; i <= 8; ++i) builder.sphere({0.15 * i, 0, -3}, 0.1);
    const SettingTexts settings{{"environment.intensity", "0"}, {"sun.intensity", "0"}, {"lod.error_pixels", "0"}};
    FrameRequest request = viewOf(builder.upload(), dvec3(0), dvec3(0), settings, {64, 48});
    request.exact = false;
    Renderer renderer(device());
    std::shared_ptr<const FrameDescription> description;
    // Gives how many of the last twelve frames had the test.
    const auto move = [&](dvec3 eye, double step) {
        int tested = 0;
        for (int frame = 0; frame < 27; ++frame) {
            request.camera.eye = eye + dvec3(step * frame, 0, 0);
            const Shot shot = shoot(renderer, request, {"visibility"});
            if (frame < 15) description = shot.frame.description;
            EXPECT_EQ(shot.frame.description->layout, description->layout);
            if (frame >= 15 && std::ranges::count(shot["visibility"].data, 0) > 0) ++tested;
        }
        return tested;
    };
    // From behind the spheres it hides nothing, but it also clears the flags of what is outside the frustum.
    const dvec3 facingWall(0, 0, 4), amongSpheres(0, 0, -4);
    EXPECT_EQ(move(facingWall, 1e-3), 12);
    EXPECT_EQ(move(amongSpheres, 1e-3), device()->info().isCpu ? 1 : 12);
    EXPECT_EQ(move(amongSpheres, 0), 12) << "at rest";
    EXPECT_EQ(move(facingWall, 1e-3), 12);
}

TEST(OcclusionCulling, ChangesNoDepthInTheApartment) {
    SKIP_WITHOUT_SHARED_FILES();
    EXPECT_LT(CullingComparison().walk(sharedScene("rooms/apartment.glb"), {6, 1.5, -6}, {12, 1.5, -9}, 8), 1);
}

TEST(LevelsOfDetail, TheCoarsestWithinTheScreenErrorIsDrawn) {
    Primitive ball = sphereShape(8);
    const double triangles = static_cast<double>(ball.indices.size()) / 3;
    ball.coarserLevels = {{{ball.indices.begin(), ball.indices.begin() + 30}, 0.05F},
                          {{ball.indices.begin(), ball.indices.begin() + 9}, 0.2F}};
    SceneBuilder builder;
    builder.add(ball, lambert(), {.scale = dvec3(2)});
    const std::shared_ptr<const GpuScene> scene = builder.upload();
    const auto drawnAt = [&](double depth) {
        const FrameRequest request =
            viewOf(scene, {0, 0, depth + 2}, dvec3(0), {{"lod.error_pixels", "1"}, {"environment.intensity", "0"}});
        return shoot(request, {}).frame.statistics.at("draw_arguments.triangles");
    };
    const double pixelAtDepthOne = 2 * std::tan(glm::radians(22.5)) / 96;
    EXPECT_EQ(drawnAt(0.95 * 0.1 / pixelAtDepthOne), triangles);
    EXPECT_EQ(drawnAt(1.05 * 0.1 / pixelAtDepthOne), 10);
    EXPECT_EQ(drawnAt(1.05 * 0.4 / pixelAtDepthOne), 3);
}

}  // namespace
}  // namespace farframe::render::test
