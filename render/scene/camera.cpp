#include "render/scene/camera.h"

#include <cmath>

#include "render/base/error.h"

namespace farframe::render {
namespace {

// Far beyond any scene, and small enough that its square still fits a float.
constexpr double kLargestCoordinate = 1e15;

void validatePoint(const char* name, const std::optional<dvec3>& point) {
    if (point && !glm::all(glm::lessThan(glm::abs(*point), dvec3(kLargestCoordinate)))) {
        fail(ErrorKind::invalidArgument, "The camera's {} is ({}, {}, {}); give three finite numbers below {:g}.", name,
             point->x, point->y, point->z, kLargestCoordinate);
    }
}

void validateLens(const Perspective& lens) {
    if (!(lens.verticalFovDegrees >= 0.01 && lens.verticalFovDegrees <= 179)) {
        fail(ErrorKind::invalidArgument, "The field of view is {} degrees; give one from 0.01 to 179.",
             lens.verticalFovDegrees);
    }
}

void validateLens(const Orthographic& lens) {
    if (!(lens.height > 1 / kLargestCoordinate && lens.height < kLargestCoordinate)) {
        fail(ErrorKind::invalidArgument, "The orthographic height is {}; give a finite number above 0.", lens.height);
    }
}

void validateLens(const Pinhole& lens) {
    const auto isFocalLength = [](double pixels) { return pixels >= 0.01 && pixels <= 1e8; };
    if (!(isFocalLength(lens.fx) && isFocalLength(lens.fy) && std::abs(lens.cx) <= 1e8 && std::abs(lens.cy) <= 1e8)) {
        fail(ErrorKind::invalidArgument,
             "The intrinsics are fx={}, fy={}, cx={}, cy={}; give finite pixel values with fx and fy above 0.", lens.fx,
             lens.fy, lens.cx, lens.cy);
    }
}

void validateClip(const char* name, const std::optional<double>& distance) {
    if (distance && !(*distance > 1 / kLargestCoordinate && *distance < kLargestCoordinate)) {
        fail(ErrorKind::invalidArgument, "The {} clip distance is {}; give a finite number above 0.", name, *distance);
    }
}

}  // namespace

void validate(const CameraRequest& request) {
    validatePoint("eye", request.eye);
    validatePoint("target", request.target);
    validatePoint("up vector", request.up);
    if (request.eye && request.target && !(glm::distance(*request.eye, *request.target) > 0)) {
        fail(ErrorKind::invalidArgument, "The camera's eye and target are the same point; move one of them.");
    }
    if (request.up && !(glm::length(*request.up) > 0)) {
        fail(ErrorKind::invalidArgument, "The camera's up vector is zero; give a direction such as 0,1,0.");
    }
    validateClip("near", request.nearClip);
    validateClip("far", request.farClip);
    if (request.nearClip && request.farClip && *request.nearClip >= *request.farClip) {
        fail(ErrorKind::invalidArgument, "The near clip distance is {}, and the far one {}; give a smaller near one.",
             *request.nearClip, *request.farClip);
    }
    if (request.lens) std::visit([](const auto& lens) { validateLens(lens); }, *request.lens);
}

}  // namespace farframe::render
