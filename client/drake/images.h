#pragma once

#include <span>
#include <string>

#include "client/drake/posed_scene.h"
#include "client/drake/request.h"
#include "client/library/array.h"

namespace farframe::drake {

struct Image {
    std::string mediaType;
    std::string bytes;
};

// Each takes the request's size from the top left of a buffer that is at least as large.
Image colorImage(const Request& request, const client::Array& final);
/// 16-bit PNG in millimetres, or a float TIFF in metres if the sensor sees farther than that can say.
Image depthImage(const Request& request, const client::Array& depth);
Image labelImage(const Request& request, const client::Array& objectIds, std::span<const LabelColor> colors);

}  // namespace farframe::drake
