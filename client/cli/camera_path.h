#pragma once

#include <optional>
#include <string>
#include <vector>

#include "farframe/v1/frame.pb.h"

namespace farframe::cli {

struct PathStop {
    v1::Camera camera;
    std::optional<double> seconds;
};

/// Reads a JSON list such as [{"eye": [0, 2, 5], "target": [0, 1, 0], "fov": 50, "time": 0}, ...]. What a stop leaves
/// out stays as it was at the stop before, or in `start`.
std::vector<PathStop> readCameraPath(const std::string& path, const v1::Camera& start);

/// The place `share` of the way from the first stop to the last, on a smooth curve through all. The cameras must have
/// their eye, target and up set.
PathStop pointOnPath(const std::vector<PathStop>& stops, double share);

/// Turns a frame's camera about the scene's vertical through its target, anticlockwise seen from above.
v1::Camera orbited(const v1::FrameCamera& start, double degrees);

}  // namespace farframe::cli
