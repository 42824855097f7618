#include "client/viewer/model/camera_moves.h"

#include <gtest/gtest.h>

#include <glm/gtc/matrix_transform.hpp>
#include <numbers>

namespace farframe::viewer {
namespace {

using glm::dvec3;

constexpr dvec3 kYUp(0, 1, 0);

v1::Vec3 pointMessage(dvec3 v) {
    v1::Vec3 message;
    message.set_x(v.x);
    message.set_y(v.y);
    message.set_z(v.z);
    return message;
}

dvec3 pointOf(const v1::Vec3& v) {
    return {v.x(), v.y(), v.z()};
}

v1::Camera cameraAt(dvec3 eye, dvec3 target, dvec3 up = {0, 1, 0}) {
    v1::Camera camera;
    *camera.mutable_eye() = pointMessage(eye);
    *camera.mutable_target() = pointMessage(target);
    *camera.mutable_up() = pointMessage(up);
    camera.set_fov_degrees(50);
    return camera;
}

/// In pixels from the picture's centre, with y down.
glm::dvec2 projected(const v1::Camera& camera, dvec3 point, double height) {
    const glm::dmat4 viewFromWorld = glm::lookAt(pointOf(camera.eye()), pointOf(camera.target()), pointOf(camera.up()));
    const dvec3 seen = viewFromWorld * glm::dvec4(point, 1);
    return glm::dvec2(seen.x, -seen.y) / -seen.z * height / 2.0 / std::tan(glm::radians(camera.fov_degrees()) / 2);
}

void expectPoint(const v1::Vec3& actual, dvec3 expected) {
    EXPECT_LT(glm::distance(pointOf(actual), expected), 1e-9) << actual.ShortDebugString();
}

TEST(CameraMoves, DraggingRightCarriesTheSceneRightAboutTheTarget) {
    v1::Camera camera = cameraAt({1, 2, 8}, {1, 2, 3});
    orbit(camera, {std::numbers::pi / 2, 0}, kYUp);
    expectPoint(camera.eye(), {-4, 2, 3});
    expectPoint(camera.target(), {1, 2, 3});
}

TEST(CameraMoves, ASceneThatStandsOnZIsOrbitedAndClimbedAlongIt) {
    v1::Camera camera = cameraAt({0, -4, 3}, {0, 0, 0}, {0, 0.6, 0.8});
    orbit(camera, {std::numbers::pi / 2, 0}, {0, 0, 1});
    expectPoint(camera.eye(), {-4, 0, 3});
    fly(camera, {0, 1, 0}, {0, 0, 1});
    expectPoint(camera.eye(), {-4, 0, 4});
}

TEST(CameraMoves, LookingTurnsAboutTheEye) {
    v1::Camera camera = cameraAt({0, 0, 0}, {0, 0, -2});
    look(camera, {std::numbers::pi / 2, std::numbers::pi / 6}, kYUp);
    expectPoint(camera.eye(), {0, 0, 0});
    expectPoint(camera.target(), {std::numbers::sqrt3, -1, 0});
}

TEST(CameraMoves, AnOrbitStopsShortOfThePole) {
    v1::Camera camera = cameraAt({0, 0, 5}, {0, 0, 0});
    orbit(camera, {0, 10}, kYUp);
    EXPECT_GT(camera.eye().y(), 4.99);
    EXPECT_GT(camera.eye().z(), 0.01);
}

TEST(CameraMoves, APitchedSceneCameraKeepsItsHorizonLevel) {
    v1::Camera camera = cameraAt({0, 3, 3}, {0, 0, 0}, glm::normalize(dvec3(0, 1, -1)));
    orbit(camera, {1, 0}, kYUp);
    EXPECT_NEAR(camera.eye().y(), 3, 1e-9);
    expectPoint(camera.up(), {0, 1, 0});
}

TEST(CameraMoves, ACameraThatLooksStraightDownCanBeTurned) {
    v1::Camera camera = cameraAt({0, 5, 0}, {0, 0, 0}, {0, 0, -1});
    orbit(camera, {0, -std::numbers::pi / 2}, kYUp);
    expectPoint(camera.eye(), {0, 0, 5});
}

TEST(CameraMoves, PanningKeepsTheTargetUnderThePointer) {
    const dvec3 target(4e5, 1, -2);
    v1::Camera camera = cameraAt(target + dvec3(3, 4, 5), target);
    pan(camera, {30, -12}, 600);
    EXPECT_NEAR(projected(camera, target, 600).x, 30, 1e-6);
    EXPECT_NEAR(projected(camera, target, 600).y, -12, 1e-6);
}

TEST(CameraMoves, DollyingNeverGetsStuckAtTheTarget) {
    for (const double size : {1e-3, 1.0, 1e5}) {
        v1::Camera camera = cameraAt({0, 0, size}, {0, 0, 0});
        for (int i = 0; i < 100; ++i) dolly(camera, 1, size);
        EXPECT_LT(camera.eye().z(), -0.05 * size);
        EXPECT_LT(camera.target().z(), camera.eye().z());
    }
}

TEST(CameraMoves, DollyingZoomsAnOrthographicCamera) {
    v1::Camera camera = cameraAt({0, 0, 5}, {0, 0, 0});
    camera.set_orthographic_height(2);
    dolly(camera, 3, 10);
    EXPECT_LT(camera.orthographic_height(), 2);
    expectPoint(camera.eye(), {0, 0, 5});
}

TEST(CameraMoves, FlyingFollowsTheViewButRisesStraightUp) {
    v1::Camera camera = cameraAt({0, 0, 0}, {3, -4, 0});
    fly(camera, {2, 1, 5}, kYUp);
    expectPoint(camera.eye(), {3, -3, 2});
}

TEST(CameraMoves, FramingPutsEveryCornerInANarrowPicture) {
    v1::SceneInfo scene;
    *scene.mutable_bounds_min() = pointMessage({10, 0, -3});
    *scene.mutable_bounds_max() = pointMessage({30, 4, 3});
    v1::Camera camera = cameraAt({0, 1, 2}, {0, 0, 0});
    frameScene(camera, scene, 0.5);
    double widest = 0;
    for (int i = 0; i < 8; ++i) {
        const dvec3 corner((i & 1) != 0 ? 10 : 30, (i & 2) != 0 ? 0 : 4, (i & 4) != 0 ? -3 : 3);
        widest = std::max(widest, std::abs(projected(camera, corner, 400).x));
    }
    EXPECT_LE(widest, 100);
    EXPECT_GT(widest, 80);
}

}  // namespace
}  // namespace farframe::viewer
