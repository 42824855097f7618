#include "render/scene/framing.h"

#include "tests/render/support/errors.h"

namespace farframe::render::test {
namespace {

std::vector<PlacedObject> rowOfCubes(dvec3 start, double side) {
    std::vector<PlacedObject> cubes;
    for (int i = 0; i < 20; ++i) {
        const dvec3 corner = start + dvec3(2 * side * i, 0, 0);
        cubes.push_back({{corner, corner + side}, 12});
    }
    return cubes;
}

TEST(Framing, LeavesOutOneStrayButNotASecondGroup) {
    std::vector<PlacedObject> objects = rowOfCubes(dvec3(0), 1);
    objects.push_back({{dvec3(1e5), dvec3(1e5 + 1)}, 12});
    EXPECT_EQ(boundsWithoutStrays(objects).max, dvec3(39, 1, 1));

    for (const PlacedObject& cube : rowOfCubes(dvec3(1e5), 1)) objects.push_back(cube);
    EXPECT_EQ(boundsWithoutStrays(objects).max, 1e5 + dvec3(39, 1, 1));
}

TEST(Framing, FillsThePictureAtAnyScalePlaceAndAspect) {
    for (const double side : {1e-3, 1.0, 1e3}) {
        for (const uvec2 size : {uvec2(1280, 720), uvec2(300, 900)}) {
            const WorldBounds bounds = boundsWithoutStrays(rowOfCubes(dvec3(4e6, -2e5, 1e6), side));
            const Camera camera = resolveCamera({}, std::nullopt, bounds, bounds, size);
            double reach = 0;
            for (int corner = 0; corner < 8; ++corner) {
                const dvec3 point = glm::mix(bounds.min, bounds.max, dvec3(corner & 1, corner >> 1 & 1, corner >> 2));
                const dvec4 clip = camera.clipFromView * camera.viewFromWorld * dvec4(point, 1);
                EXPECT_TRUE(clip.z > 0 && clip.z < clip.w);
                reach = std::max({reach, std::abs(clip.x / clip.w), std::abs(clip.y / clip.w)});
            }
            EXPECT_LT(reach, 1);
            EXPECT_GT(reach, 0.6);
        }
    }
}

TEST(Framing, APinholeCameraProjectsByItsIntrinsics) {
    const Pinhole lens{500, 450, 300.25, 260};
    const WorldBounds bounds{dvec3(-5), dvec3(5)};
    const Camera camera = resolveCamera({.eye = dvec3(0), .target = dvec3(0, 0, -1), .lens = lens}, std::nullopt,
                                        bounds, bounds, {640, 480});
    const dvec4 clip = camera.clipFromView * camera.viewFromWorld * dvec4(0.4, 0.2, -2, 1);
    EXPECT_NEAR((clip.x / clip.w + 1) * 320, lens.cx + lens.fx * 0.2, 1e-9);
    EXPECT_NEAR((clip.y / clip.w + 1) * 240, lens.cy - lens.fy * 0.1, 1e-9);
    EXPECT_EQ(camera.intrinsics, lens);
}

TEST(Framing, RefusesCamerasThatMakeNoView) {
    const WorldBounds bounds{dvec3(-1), dvec3(1)};
    const auto refuses = [&](const CameraRequest& request, std::string_view words) {
        return failsWith([&] { resolveCamera(request, std::nullopt, bounds, bounds, {64, 64}); }, words);
    };
    EXPECT_TRUE(refuses({.eye = dvec3(0, std::nan(""), 0)}, "eye"));
    EXPECT_TRUE(refuses({.eye = dvec3(1), .target = dvec3(1)}, "target"));
    EXPECT_TRUE(refuses({.lens = Perspective{180}}, "field of view"));
}

}  // namespace
}  // namespace farframe::render::test
