#pragma once

#include <optional>
#include <string>
#include <variant>

#include "render/base/math.h"

namespace farframe::render {

struct Perspective {
    double verticalFovDegrees = 45;
    bool operator==(const Perspective&) const = default;
};

struct Orthographic {
    double height = 2;  // scene units
    bool operator==(const Orthographic&) const = default;
};

/// In pixels from the top left corner: the first pixel's centre is (0.5, 0.5).
struct Pinhole {
    double fx = 0, fy = 0, cx = 0, cy = 0;
    bool operator==(const Pinhole&) const = default;
};

using Lens = std::variant<Perspective, Orthographic, Pinhole>;

/// What is unset comes from the scene's camera called `name`, else its first, else a view that frames the scene.
struct CameraRequest {
    std::string name;
    std::optional<dvec3> eye;
    std::optional<dvec3> target;
    std::optional<dvec3> up;
    std::optional<Lens> lens;
    /// Distances along the view axis. The scene's camera gives its own only to a view that is where it is.
    std::optional<double> nearClip, farClip;

    bool operator==(const CameraRequest&) const = default;
};

/// Throws unless the numbers are finite and make a view.
void validate(const CameraRequest& request);

struct Camera {
    dvec3 eye{0, 0, 1};
    dvec3 target{0};
    dvec3 up{0, 1, 0};
    Lens lens;
    dmat4 viewFromWorld{1};                   // looks down -Z
    dmat4 clipFromView{1};                    // +Y down, reversed depth, no jitter
    std::optional<Pinhole> intrinsics;        // unless orthographic
    std::optional<double> nearClip, farClip;  // those in force: the request's, or the scene's camera's
    dvec3 worldUp{0, 1, 0};
    CameraRequest asked;

    bool operator==(const Camera&) const = default;
};

}  // namespace farframe::render
