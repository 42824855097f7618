#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "farframe/v1/view.pb.h"

namespace farframe::drake {

/// A POST's fields by name.
using Form = std::map<std::string, std::string>;

enum class ImageType { color, depth, label };

/// What Drake asks for. docs/drake.md lists the fields.
struct Request {
    std::string scene;
    ImageType type = ImageType::color;
    uint32_t width = 0;
    uint32_t height = 0;
    /// The lens and the clip planes. The pose is in the scene.
    v1::Camera camera;
    /// The depth sensor's range, in metres.
    double minDepth = 0;
    double maxDepth = 0;
};

/// Throws an Error that names the field which is missing or wrong.
Request readRequest(Form form);

}  // namespace farframe::drake
