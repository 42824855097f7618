#include "client/cli/camera_path.h"

#include "tests/client/library/helpers.h"

namespace farframe::cli {
namespace {

std::vector<PathStop> pathFrom(const std::string& json) {
    const client::Scratch folder;
    return readCameraPath(folder.write("path.json", json), client::fromText<v1::Camera>("fov_degrees: 40 up {y: 1}"));
}

TEST(CameraPath, OrbitsAboutTheVerticalThroughTheTarget) {
    const v1::Camera turned =
        orbited(client::fromText<v1::FrameCamera>("camera {eye {x: 1 y: 5 z: 3} target {x: 1 z: 1} up {z: -1}}"), 90);
    EXPECT_NEAR(turned.eye().x(), 3, 1e-12);
    EXPECT_NEAR(turned.eye().y(), 5, 1e-12);
    EXPECT_NEAR(turned.eye().z(), 1, 1e-12);
    EXPECT_NEAR(turned.up().x(), -1, 1e-12);
}

TEST(CameraPath, OrbitsAboutZInASceneThatStandsOnIt) {
    const v1::Camera turned = orbited(
        client::fromText<v1::FrameCamera>("camera {eye {x: 2 z: 5} target {} up {z: 1} far_clip: 9} world_up {z: 1}"),
        90);
    EXPECT_NEAR(turned.eye().y(), 2, 1e-12);
    EXPECT_NEAR(turned.eye().z(), 5, 1e-12);
    EXPECT_EQ(turned.far_clip(), 9);
}

TEST(CameraPath, ReadsAnyEncodingOrSaysWhereItFails) {
    using namespace std::string_literals;
    EXPECT_EQ(pathFrom("\xFF\xFE[\0\r\0{\0}\0]\0"s).size(), 1);
    EXPECT_EQ(pathFrom("\xEF\xBB\xBF[{\"near\": 2}]\r\n")[0].camera.near_clip(), 2);
    EXPECT_THAT([] { pathFrom("\xFF\xFE[\0{"s); }, client::failsSaying("path.json' is damaged UTF-16"));
    EXPECT_THAT([] { pathFrom("[{},\r  x]"); }, client::failsSaying("line 2, column 3"));
    EXPECT_THAT([] { pathFrom("[{\"fov\": 1e999}]"); }, client::failsSaying("path.json' has a number"));
}

TEST(CameraPath, PassesThroughItsStopsOnACurve) {
    const auto stops = pathFrom(R"([{"eye": [0, 0, 0], "time": 1}, {"eye": [1, 1, 0]},
                                    {"eye": [2, 4, 0], "fov": 60, "time": 3}, {"eye": [3, 9, 0]}])");
    EXPECT_EQ(pointOnPath(stops, 0).camera.eye().x(), 0);
    EXPECT_EQ(pointOnPath(stops, 1).camera.eye().y(), 9);
    // A Catmull-Rom spline reproduces a parabola.
    const PathStop middle = pointOnPath(stops, 0.5);
    EXPECT_DOUBLE_EQ(middle.camera.eye().y(), 1.5 * 1.5);
    EXPECT_EQ(middle.camera.fov_degrees(), 50);
    EXPECT_EQ(middle.seconds, 2);
    EXPECT_EQ(pointOnPath({stops[1]}, 0.5).camera.eye().x(), 1);
}

TEST(CameraPath, SaysWhatIsWrong) {
    EXPECT_THAT([] { pathFrom("[{"); }, client::failsSaying("is not JSON"));
    EXPECT_THAT([] { pathFrom("[]"); }, client::failsSaying("is not a path"));
    EXPECT_THAT([] { pathFrom(R"([{}, {"eye": [1, 2]}])"); }, client::failsSaying("Stop 1"));
    EXPECT_THAT([] { pathFrom(R"([{"fvo": 3}])"); }, client::failsSaying("'fvo'"));
}

}  // namespace
}  // namespace farframe::cli
