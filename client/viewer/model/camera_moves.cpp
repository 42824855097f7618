#include "client/viewer/model/camera_moves.h"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <glm/gtc/quaternion.hpp>

namespace farframe::viewer {
namespace {

using glm::dvec3;

constexpr double kSteepestElevation = glm::radians(89.0);
constexpr double kDollyStep = 0.85;
// In scene sizes.
constexpr double kNearestTarget = 0.01;
constexpr double kFarthestTarget = 50;

dvec3 toVector(const v1::Vec3& v) {
    return {v.x(), v.y(), v.z()};
}

void assign(v1::Vec3& message, dvec3 v) {
    message.set_x(v.x);
    message.set_y(v.y);
    message.set_z(v.z);
}

struct Pose {
    explicit Pose(const v1::Camera& camera)
        : eye(toVector(camera.eye())),
          target(toVector(camera.target())),
          distance(glm::distance(eye, target)),
          forward((target - eye) / distance),
          right(glm::normalize(glm::cross(forward, toVector(camera.up())))),
          up(glm::cross(right, forward)),
          givenUp(glm::normalize(toVector(camera.up()))) {}

    /// A scene's camera has an `up` that leans with its pitch. Turning about that would tilt the horizon.
    dvec3 verticalIn(dvec3 worldUp) const {
        return std::abs(glm::dot(right, worldUp)) < 1e-3 && glm::dot(up, worldUp) > -1e-3 ? worldUp : givenUp;
    }

    dvec3 turned(glm::dvec2 radians, dvec3 vertical) const {
        const double elevation = std::asin(std::clamp(glm::dot(forward, vertical), -1.0, 1.0));
        const double pitch = std::clamp(elevation - radians.y, -kSteepestElevation, kSteepestElevation) - elevation;
        return glm::angleAxis(-radians.x, vertical) * glm::angleAxis(pitch, right) * forward;
    }

    dvec3 eye, target;
    double distance;
    dvec3 forward, right, up, givenUp;
};

void place(v1::Camera& camera, dvec3 eye, dvec3 target) {
    assign(*camera.mutable_eye(), eye);
    assign(*camera.mutable_target(), target);
}

double unitsPerPixel(const v1::Camera& camera, double distance, double pictureHeight) {
    if (camera.has_orthographic_height()) return camera.orthographic_height() / pictureHeight;
    if (camera.has_pinhole()) return distance / camera.pinhole().fy();
    return 2 * distance * std::tan(glm::radians(camera.fov_degrees()) / 2) / pictureHeight;
}

}  // namespace

bool isComplete(const v1::Camera& camera) {
    return camera.has_eye() && camera.has_target() && camera.has_up() && camera.lens_case() != v1::Camera::LENS_NOT_SET;
}

double sceneSize(const v1::SceneInfo& scene) {
    const double diagonal = glm::distance(toVector(scene.bounds_min()), toVector(scene.bounds_max()));
    return diagonal > 0 && std::isfinite(diagonal) ? diagonal : 1;
}

dvec3 worldUpOf(const v1::FrameCamera& camera) {
    return camera.has_world_up() ? toVector(camera.world_up()) : dvec3(0, 1, 0);
}

void orbit(v1::Camera& camera, glm::dvec2 radians, dvec3 worldUp) {
    const Pose pose(camera);
    const dvec3 vertical = pose.verticalIn(worldUp);
    place(camera, pose.target - pose.turned(radians, vertical) * pose.distance, pose.target);
    assign(*camera.mutable_up(), vertical);
}

void look(v1::Camera& camera, glm::dvec2 radians, dvec3 worldUp) {
    const Pose pose(camera);
    const dvec3 vertical = pose.verticalIn(worldUp);
    place(camera, pose.eye, pose.eye + pose.turned(radians, vertical) * pose.distance);
    assign(*camera.mutable_up(), vertical);
}

void pan(v1::Camera& camera, glm::dvec2 pixels, double pictureHeight) {
    const Pose pose(camera);
    const dvec3 shift =
        (pose.up * pixels.y - pose.right * pixels.x) * unitsPerPixel(camera, pose.distance, pictureHeight);
    place(camera, pose.eye + shift, pose.target + shift);
}

void dolly(v1::Camera& camera, double steps, double sceneSize) {
    const double factor = std::pow(kDollyStep, steps);
    if (camera.has_orthographic_height()) {
        camera.set_orthographic_height(
            std::clamp(camera.orthographic_height() * factor, sceneSize * 1e-5, sceneSize * kFarthestTarget));
        return;
    }
    const Pose pose(camera);
    const double distance = std::min(pose.distance * factor, std::max(pose.distance, sceneSize * kFarthestTarget));
    const dvec3 eye = pose.target - pose.forward * distance;
    place(camera, eye, eye + pose.forward * std::max(distance, sceneSize * kNearestTarget));
}

void fly(v1::Camera& camera, dvec3 distance, dvec3 worldUp) {
    const Pose pose(camera);
    const dvec3 shift = pose.right * distance.x + pose.verticalIn(worldUp) * distance.y + pose.forward * distance.z;
    place(camera, pose.eye + shift, pose.target + shift);
}

void frameScene(v1::Camera& camera, const v1::SceneInfo& scene, double aspect) {
    const dvec3 centre = (toVector(scene.bounds_min()) + toVector(scene.bounds_max())) / 2.0;
    const double radius = sceneSize(scene) / 2;
    const double narrowing = std::min(aspect, 1.0);
    double distance = 2 * radius;
    if (camera.has_orthographic_height()) {
        camera.set_orthographic_height(2 * radius / narrowing);
    } else {
        if (camera.has_pinhole()) camera.set_fov_degrees(45);
        distance = radius / std::sin(std::atan(std::tan(glm::radians(camera.fov_degrees()) / 2) * narrowing));
    }
    place(camera, centre - Pose(camera).forward * distance, centre);
}

void frameNode(v1::Camera& camera, const v1::Node& node, double aspect) {
    v1::SceneInfo part;
    *part.mutable_bounds_min() = node.bounds_min();
    *part.mutable_bounds_max() = node.bounds_max();
    const dvec3 centre = (toVector(node.bounds_min()) + toVector(node.bounds_max())) / 2.0;
    const dvec3 line = centre - toVector(camera.eye());
    const bool alongUp =
        glm::length(glm::cross(line, glm::normalize(toVector(camera.up())))) <= 0.02 * glm::length(line);
    if (!alongUp) assign(*camera.mutable_target(), centre);
    frameScene(camera, part, aspect);
}

}  // namespace farframe::viewer
