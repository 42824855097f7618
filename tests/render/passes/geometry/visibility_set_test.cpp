#include <algorithm>
#include <random>

#include "render/passes/geometry/visibility_set/cell_store.h"
#include "tests/render/support/scene_builder.h"
#include "tests/support/shared_files.h"

namespace farframe::render::test {
namespace {

struct CellSurvey {
    double lostPixels = 0;       // as a share of all
    double hiddenInstances = 0;  // likewise
};

/// Compares the cells' flags with what is drawn from random viewpoints at eye height, wherever a camera can be.
CellSurvey surveyCells(const std::shared_ptr<const GpuScene>& scene, const WorldBounds& eyes, int viewpoints) {
    const std::shared_ptr<const SceneLayout> layout = scene->layout(scene->data().defaultSubscene, std::nullopt);
    const CellGrid grid(*layout);
    const Blockers blockers(*layout, grid);
    std::mt19937 random(7);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same viewpoints in every run
    const auto unit = [&] { return static_cast<double>(random()) / std::mt19937::max(); };

    Renderer renderer(device());
    CellSurvey survey;
    for (int done = 0; done < viewpoints;) {
        const dvec3 eye = eyes.min + eyes.size() * dvec3{unit(), unit(), unit()};
        const vec3 point = grid.toCells(eye - layout->origin);
        if (blockers.enclose(point)) continue;
        ++done;
        const std::vector<uint> flags = traceCell(*layout, grid, blockers, grid.cellAt(point).value(), {});
        FrameRequest request =
            viewOf(scene, eye, eye + dvec3{unit() - 0.5, -0.02, unit() - 0.5},
                   {{"quality", "low"}, {"environment.intensity", "0"}, {"sun.intensity", "0"}}, {192, 108});
        request.camera.lens = Perspective{80};
        const std::vector<float> ids = shoot(renderer, request, {"instance_id"})["instance_id"].data;
        const auto lost = std::ranges::count_if(ids, [&](float id) { return id > 0 && flags[uint(id) - 1] == 0; });
        survey.lostPixels += double(lost) / double(ids.size()) / viewpoints;
        survey.hiddenInstances += double(std::ranges::count(flags, 0U)) / double(flags.size()) / viewpoints;
    }

    return survey;
}

constexpr double kMostLostPixels = 0.001;

TEST(VisibilitySet, LosesFewPixelsInTheHall) {
    const CellSurvey survey = surveyCells(builtinScene("hall"), {{-7, 0.5, 1}, {12.5, 2.5, 22}}, 8);
    EXPECT_LT(survey.lostPixels, kMostLostPixels);
    EXPECT_GT(survey.hiddenInstances, 0.1);
}

TEST(VisibilitySet, LosesFewPixelsInTheCity) {
    const CellSurvey survey = surveyCells(builtinScene("city"), {{-80, 1, -80}, {80, 4, 80}}, 4);
    EXPECT_LT(survey.lostPixels, kMostLostPixels);
    EXPECT_GT(survey.hiddenInstances, 0.7);
}

TEST(VisibilitySet, LosesFewPixelsInTheApartment) {
    SKIP_WITHOUT_SHARED_FILES();
    const CellSurvey survey = surveyCells(sharedScene("rooms/apartment.glb"), {{6, 1, -9}, {12, 1.8, -6}}, 6);
    EXPECT_LT(survey.lostPixels, kMostLostPixels);
    EXPECT_GT(survey.hiddenInstances, 0.05);
}

TEST(VisibilitySet, OnlyTheFrontsOfSolidStillThingsHideStillThings) {
    const auto hiddenBehind = [](dvec3 wallNormal, const Material& wall, bool wallMoves, bool boxMoves) {
        SceneBuilder builder;
        builder.floor(4);
        const uint screen = builder.quad({0, 4, 0}, wallNormal, {4, 4}, wall);
        const uint box = builder.box({0, 2, -2}, dvec3(0.3));
        if (wallMoves) builder.slide(screen, {0.01, 0, 0});
        if (boxMoves) builder.slide(box, {0.01, 0, 0});
        const std::shared_ptr<const GpuScene> scene = builder.upload();
        const std::shared_ptr<const SceneLayout> layout = scene->layout(0, std::nullopt);
        CellStore store(device(), *layout);
        return store.await(store.grid().cellAt(store.grid().toCells(dvec3(0, 2, 3) - layout->origin)).value())->hidden;
    };
    Material twoSided = lambert();
    twoSided.doubleSided = true;
    Material glass = lambert();
    glass.transmission = 1;
    EXPECT_EQ(hiddenBehind({0, 0, 1}, lambert(), false, false), 1);
    EXPECT_EQ(hiddenBehind({0, 0, -1}, twoSided, false, false), 1);
    EXPECT_EQ(hiddenBehind({0, 0, -1}, lambert(), false, false), 0);
    EXPECT_EQ(hiddenBehind({0, 0, 1}, glass, false, false), 0);
    EXPECT_EQ(hiddenBehind({0, 0, 1}, lambert(), true, false), 0);
    EXPECT_EQ(hiddenBehind({0, 0, 1}, lambert(), false, true), 0);
}

}  // namespace
}  // namespace farframe::render::test
