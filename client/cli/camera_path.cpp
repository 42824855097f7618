#include "client/cli/camera_path.h"

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>
#include <nlohmann/json.hpp>

#include "client/library/error.h"
#include "client/library/support/json.h"
#include "client/library/support/text.h"

namespace farframe::cli {
namespace {

v1::Vec3 makeVector(double x, double y, double z) {
    v1::Vec3 vector;
    vector.set_x(x);
    vector.set_y(y);
    vector.set_z(z);
    return vector;
}

/// False if the key is unknown or the value does not suit it.
bool assignToStop(PathStop& stop, const std::string& key, const client::Json& value) {
    if (value.is_number()) {
        if (key == "fov") stop.camera.set_fov_degrees(value);
        if (key == "ortho") stop.camera.set_orthographic_height(value);
        if (key == "time") stop.seconds = value.get<double>();
        if (key == "near") stop.camera.set_near_clip(value);
        if (key == "far") stop.camera.set_far_clip(value);
        return key == "fov" || key == "ortho" || key == "time" || key == "near" || key == "far";
    }
    if (!value.is_array() || value.size() != 3 || !std::ranges::all_of(value, &client::Json::is_number)) return false;
    const v1::Vec3 vector = makeVector(value[0], value[1], value[2]);
    if (key == "eye") *stop.camera.mutable_eye() = vector;
    if (key == "target") *stop.camera.mutable_target() = vector;
    if (key == "up") *stop.camera.mutable_up() = vector;
    return key == "eye" || key == "target" || key == "up";
}

/// From `b` to `c` (Catmull and Rom 1974).
double catmullRom(double a, double b, double c, double d, double t) {
    return b + t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a))) / 2;
}

glm::dvec3 vectorOf(const v1::Vec3& vector) {
    return {vector.x(), vector.y(), vector.z()};
}

}  // namespace

std::vector<PathStop> readCameraPath(const std::string& path, const v1::Camera& start) {
    const client::Json list = client::readJsonFile(path);
    if (!list.is_array() || list.empty() || !std::ranges::all_of(list, &client::Json::is_object)) {
        client::fail(grpc::INVALID_ARGUMENT, R"({} is not a path; write a list such as [{{"eye": [0, 2, 5]}}, ...].)",
                     client::quote(path));
    }
    std::vector<PathStop> stops;
    PathStop stop{start};
    for (const client::Json& entry : list) {
        for (const auto& item : entry.items()) {
            if (assignToStop(stop, item.key(), item.value())) continue;
            client::fail(grpc::INVALID_ARGUMENT,
                         "Stop {} of {} has a bad {}; eye, target and up take three numbers, and fov, ortho, near, "
                         "far and time one.",
                         stops.size(), client::quote(path), client::quote(item.key()));
        }
        stops.push_back(stop);
    }
    return stops;
}

PathStop pointOnPath(const std::vector<PathStop>& stops, double share) {
    const double position = share * static_cast<double>(stops.size() - 1);
    const double t = position - std::floor(position);
    const auto stopAt = [&](int offset) -> const PathStop& {
        return stops[std::clamp(static_cast<int>(position) + offset, 0, static_cast<int>(stops.size()) - 1)];
    };
    const auto onCurve = [&](const v1::Vec3& (v1::Camera::*part)() const) {
        const auto along = [&](double (v1::Vec3::*axis)() const) {
            const auto at = [&](int offset) { return ((stopAt(offset).camera.*part)().*axis)(); };
            return catmullRom(at(-1), at(0), at(1), at(2), t);
        };
        return makeVector(along(&v1::Vec3::x), along(&v1::Vec3::y), along(&v1::Vec3::z));
    };

    PathStop point = stopAt(0);
    const PathStop& next = stopAt(1);
    v1::Camera& camera = point.camera;
    *camera.mutable_eye() = onCurve(&v1::Camera::eye);
    *camera.mutable_target() = onCurve(&v1::Camera::target);
    *camera.mutable_up() = onCurve(&v1::Camera::up);
    // These go in straight lines: a curve could overshoot a lens's limits, or make time run backward.
    if (camera.has_fov_degrees() && next.camera.has_fov_degrees())
        camera.set_fov_degrees(std::lerp(camera.fov_degrees(), next.camera.fov_degrees(), t));
    if (camera.has_orthographic_height() && next.camera.has_orthographic_height())
        camera.set_orthographic_height(std::lerp(camera.orthographic_height(), next.camera.orthographic_height(), t));
    if (camera.has_near_clip() && next.camera.has_near_clip())
        camera.set_near_clip(std::lerp(camera.near_clip(), next.camera.near_clip(), t));
    if (camera.has_far_clip() && next.camera.has_far_clip())
        camera.set_far_clip(std::lerp(camera.far_clip(), next.camera.far_clip(), t));
    if (point.seconds && next.seconds) point.seconds = std::lerp(*point.seconds, *next.seconds, t);
    return point;
}

v1::Camera orbited(const v1::FrameCamera& start, double degrees) {
    const glm::dvec3 vertical = start.has_world_up() ? vectorOf(start.world_up()) : glm::dvec3(0, 1, 0);
    const glm::dquat turn = glm::angleAxis(glm::radians(degrees), vertical);
    v1::Camera camera = start.camera();
    const glm::dvec3 target = vectorOf(camera.target());
    const glm::dvec3 eye = target + turn * (vectorOf(camera.eye()) - target);
    const glm::dvec3 up = turn * vectorOf(camera.up());
    *camera.mutable_eye() = makeVector(eye.x, eye.y, eye.z);
    *camera.mutable_up() = makeVector(up.x, up.y, up.z);
    return camera;
}

}  // namespace farframe::cli
