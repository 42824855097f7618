#include "render/scene/framing.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/ext/matrix_transform.hpp>
#include <vector>

#include "render/base/error.h"

namespace farframe::render {
namespace {

// A gap wider than this many diagonals of all that lies within it cuts strays off.
constexpr double kStrayGap = 2;
constexpr double kLeastShareKept = 0.7;
constexpr double kFramingMargin = 1.08;
constexpr double kTightMargin = 1.12;
// A longer lens than the default, as for a portrait: a wide one from close by distorts.
constexpr Perspective kTightLens{30};
// Of the scene's radius.
constexpr double kNearestFraming = 1e-3;
constexpr double kSamePlaceShare = 1e-5;
// Reversed float depth keeps its precision however near this is.
constexpr double kNearPlaneShare = 5e-4;

double gapBetween(const WorldBounds& a, const WorldBounds& b) {
    return glm::length(glm::max(glm::max(a.min - b.max, b.min - a.max), 0.0));
}

/// Each object's share of the scene: half by count, half by triangles.
std::vector<double> sharesOf(std::span<const PlacedObject> objects) {
    double triangles = 0;
    for (const PlacedObject& object : objects) triangles += static_cast<double>(object.triangles + 1);
    std::vector<double> shares;
    for (const PlacedObject& object : objects) {
        shares.push_back(0.5 / static_cast<double>(objects.size()) +
                         0.5 * static_cast<double>(object.triangles + 1) / triangles);
    }
    return shares;
}

template <typename Key>
std::vector<size_t> orderedBy(std::span<const PlacedObject> objects, Key key) {
    std::vector<std::pair<double, size_t>> keyed(objects.size());
    for (size_t i = 0; i < objects.size(); ++i) keyed[i] = {key(objects[i].bounds), i};
    std::ranges::sort(keyed);
    std::vector<size_t> order(keyed.size());
    std::ranges::transform(keyed, order.begin(), &std::pair<double, size_t>::second);
    return order;
}

dvec3 medianCenter(std::span<const PlacedObject> objects, const std::vector<double>& shares) {
    dvec3 median(0);
    for (int axis = 0; axis < 3; ++axis) {
        double passed = 0;
        for (const size_t i : orderedBy(objects, [&](const WorldBounds& box) { return box.center()[axis]; })) {
            median[axis] = objects[i].bounds.center()[axis];
            passed += shares[i];
            if (passed >= 0.5) break;
        }
    }
    return median;
}

/// The tangents of half the field of view, across and up.
dvec2 halfExtentAtUnitDepth(const Lens& lens, dvec2 size) {
    if (const auto* pinhole = std::get_if<Pinhole>(&lens)) return size / (2.0 * dvec2(pinhole->fx, pinhole->fy));
    const auto* perspective = std::get_if<Perspective>(&lens);
    const double up =
        std::tan(glm::radians((perspective != nullptr ? *perspective : Perspective{}).verticalFovDegrees) / 2);
    return {up * size.x / size.y, up};
}

/// The right, up and backward axes of a three-quarter view, turned toward the face of a flat scene.
dmat3 framingAxes(const WorldBounds& bounds, const dmat3& uprightFromWorld) {
    const dvec3 extent = glm::abs(uprightFromWorld * glm::normalize(bounds.size()));
    const dvec3 faces(extent.y * extent.z, extent.z * extent.x, extent.x * extent.y);
    const dvec3 back = dvec3(0.55, 0.45, 1) * (faces + 0.25 * glm::length(faces) + 1e-9);
    return glm::transpose(dmat3(glm::lookAt(back, dvec3(0), dvec3(0, 1, 0))) * uprightFromWorld);
}

/// Moves the camera as near as the four sides of its view allow. With `centers`, it also moves sideways, and its
/// target with it, until opposite sides are equally close to what it shows.
void frameScene(Camera& camera, const WorldBounds& bounds, const Framing& framing, bool centers, dvec2 size) {
    const auto reach = [&](const dvec3& direction) {
        const double ofBounds = glm::dot(direction, bounds.center()) + glm::dot(glm::abs(direction), bounds.size()) / 2;
        return (framing.reach ? framing.reach(direction) : ofBounds) - glm::dot(direction, camera.target);
    };
    const dmat3 axes = framingAxes(bounds, framing.uprightFromWorld);
    const dvec2 tangents = halfExtentAtUnitDepth(camera.lens, size) / (framing.reach ? kTightMargin : kFramingMargin);
    // How far back an eye on the target's axis has to be for either of two opposite sides, whose slope is given.
    const auto distancesFor = [&](int axis, double slope) {
        return dvec2(reach(axes[2] + axes[axis] * slope), reach(axes[2] - axes[axis] * slope));
    };
    const auto needed = [&](dvec2 sides) { return centers ? (sides.x + sides.y) / 2 : std::max(sides.x, sides.y); };
    const std::array sides{distancesFor(0, 1 / tangents.x), distancesFor(1, 1 / tangents.y)};
    const double distance = std::max({kNearestFraming * bounds.radius(), needed(sides[0]), needed(sides[1])});

    dvec3 shift(0);
    for (int axis = 0; centers && axis < 2; ++axis) {
        // Sides with room to spare close in until they touch, or near things would pull the picture off centre.
        // The distance that they need is nearly linear in their slope, so two secant steps find it.
        double slope = 1 / tangents[axis];
        dvec2 touching = sides[axis];
        dvec2 last(0, reach(axes[2]));
        for (int step = 0; step < 2 && needed(touching) != distance; ++step) {
            const double gain = (needed(touching) - last.y) / (slope - last.x);
            if (!(gain * slope > kNearestFraming * bounds.radius())) break;
            last = {slope, needed(touching)};
            slope += (distance - last.y) / gain;
            touching = distancesFor(axis, slope);
        }
        shift += axes[axis] * ((touching.x - touching.y) / (2 * slope));
    }
    camera.target += shift;
    camera.eye = camera.target + axes[2] * distance;
}

Camera cameraOf(const PlacedCamera& own, const WorldBounds& bounds) {
    const auto axis = [&](int column, dvec3 fallback) {
        const dvec3 direction(own.worldFromNode[column]);
        return glm::length(direction) > 0 ? glm::normalize(direction) : fallback;
    };
    const dvec3 eye(own.worldFromNode[3]);
    const dvec3 forward = -axis(2, {0, 0, 1});
    // A glTF camera has no target, and orbiting needs one.
    const double distance =
        own.focus.value_or(std::max(glm::dot(bounds.center() - eye, forward), 0.1 * bounds.radius()));
    const Lens lens = own.camera.orthographic ? Lens(Orthographic{own.camera.orthographicHeight})
                                              : Lens(Perspective{glm::degrees(own.camera.verticalFov)});
    return {.eye = eye, .target = eye + forward * distance, .up = axis(1, {0, 1, 0}), .lens = lens};
}

/// The file's planes are meant for its camera's place. Each gives way to one that is asked for and that it would cross.
void adoptClipPlanes(Camera& camera, const PlacedCamera& own, const WorldBounds& bounds) {
    if (glm::distance(camera.eye, dvec3(own.worldFromNode[3])) > kSamePlaceShare * bounds.radius()) return;
    const SceneCamera& file = own.camera;
    if (!camera.nearClip && file.znear > 0 && file.znear < camera.farClip.value_or(INFINITY))
        camera.nearClip = file.znear;
    if (!camera.farClip && file.zfar > camera.nearClip.value_or(0)) camera.farClip = file.zfar;
}

/// `nearest` and `farthest` stand in for the planes that the camera lacks.
void project(Camera& camera, double nearest, double farthest, dvec2 size) {
    dmat4& clipFromView = camera.clipFromView = dmat4(0);
    if (const auto* orthographic = std::get_if<Orthographic>(&camera.lens)) {
        // Depth is even here, so a far plane beyond the scene would only waste precision.
        const double nearPlane = camera.nearClip.value_or(0);
        const double farPlane = std::min(camera.farClip.value_or(INFINITY), std::max(farthest, 2 * nearPlane));
        clipFromView[0][0] = 2 / (orthographic->height * size.x / size.y);
        clipFromView[1][1] = -2 / orthographic->height;
        clipFromView[2][2] = 1 / (farPlane - nearPlane);
        clipFromView[3] = {0, 0, farPlane / (farPlane - nearPlane), 1};
        return;
    }
    const double farPlane = camera.farClip.value_or(INFINITY);
    const double nearPlane = camera.nearClip.value_or(std::min(nearest, kNearPlaneShare * farPlane));
    const double beyond = nearPlane / (farPlane - nearPlane);
    const dvec2 focal = size / (2.0 * halfExtentAtUnitDepth(camera.lens, size));
    const auto* given = std::get_if<Pinhole>(&camera.lens);
    const Pinhole pinhole = given != nullptr ? *given : Pinhole{focal.y, focal.y, size.x / 2, size.y / 2};
    camera.intrinsics = pinhole;
    clipFromView[0][0] = 2 * pinhole.fx / size.x;
    clipFromView[1][1] = -2 * pinhole.fy / size.y;
    clipFromView[2] = {1 - 2 * pinhole.cx / size.x, 1 - 2 * pinhole.cy / size.y, beyond, -1};
    clipFromView[3][2] = nearPlane * (1 + beyond);
}

}  // namespace

WorldBounds boundsWithoutStrays(std::span<const PlacedObject> objects) {
    if (objects.empty()) return {dvec3(-1), dvec3(1)};
    const std::vector<double> shares = sharesOf(objects);
    const dvec3 middle = medianCenter(objects, shares);

    WorldBounds kept;
    double keptShare = 0;
    for (const size_t i :
         orderedBy(objects, [&](const WorldBounds& box) { return gapBetween(box, {middle, middle}); })) {
        if (keptShare >= kLeastShareKept && gapBetween(kept, objects[i].bounds) > kStrayGap * 2 * kept.radius()) break;
        kept.add(objects[i].bounds);
        keptShare += shares[i];
    }
    return kept.radius() > 0 ? kept : WorldBounds{kept.min - 1.0, kept.max + 1.0};
}

Camera resolveCamera(const CameraRequest& request, const std::optional<PlacedCamera>& own, const WorldBounds& bounds,
                     const WorldBounds& boundsWithStrays, uvec2 size, const Framing& framing) {
    validate(request);
    Camera camera = own ? cameraOf(*own, bounds) : Camera{.target = bounds.center()};
    const bool frames = !own && !request.eye;
    const dmat3 worldFromUpright = glm::transpose(framing.uprightFromWorld);
    camera.asked = request;
    camera.worldUp = worldFromUpright[1];
    camera.lens = request.lens.value_or(frames && framing.reach ? kTightLens : camera.lens);
    camera.target = request.target.value_or(camera.target);
    camera.eye = request.eye.value_or(camera.eye);
    if (frames) frameScene(camera, bounds, framing, framing.reach && !request.target, size);
    camera.up = request.up.value_or(!own || request.eye || request.target ? camera.worldUp : camera.up);
    camera.nearClip = request.nearClip;
    camera.farClip = request.farClip;
    if (own) adoptClipPlanes(camera, *own, bounds);

    const double distance = glm::distance(camera.eye, camera.target);
    if (!(distance > 0)) fail(ErrorKind::invalidArgument, "The camera's eye is at its target; give both, apart.");
    const dvec3 forward = (camera.target - camera.eye) / distance;
    // Looking straight down, the top of the picture is the scene's back, as north is on a map.
    const double towardFront = glm::dot(forward, camera.worldUp) < 0 ? -1 : 1;
    for (const dvec3 fallback : {camera.worldUp, worldFromUpright[2] * towardFront}) {
        if (glm::length(glm::cross(forward, glm::normalize(camera.up))) < 1e-6) camera.up = fallback;
    }
    camera.viewFromWorld = glm::lookAt(camera.eye, camera.target, camera.up);

    const double farthest = glm::distance(camera.eye, boundsWithStrays.center()) + 2 * boundsWithStrays.radius();
    project(camera, kNearPlaneShare * std::min(distance, bounds.radius()), farthest, size);
    return camera;
}

}  // namespace farframe::render
