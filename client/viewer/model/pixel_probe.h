#pragma once

#include <glm/vec2.hpp>
#include <optional>

#include "client/viewer/model/session.h"
#include "client/viewer/model/tasks.h"

namespace farframe::viewer {

/// The pixel that was clicked. It is asked for again each time the session comes to rest on another frame.
class PixelProbe {
public:
    /// In a picture of `size`.
    void pick(uint32_t x, uint32_t y, const v1::Size& size);
    /// To a neighbour, or to the picture's edge if that is nearer.
    void move(glm::ivec2 by);
    void clear();
    void update(client::Connection& connection, const Session& session, Tasks& tasks);

    const std::optional<v1::ProbeRequest>& pixel() const { return pixel_; }
    /// Unset while the answer for this pixel is on its way, or if there was `failure`.
    const std::optional<v1::ProbeResponse::Result>& result() const { return result_; }
    const std::string& failure() const { return failure_; }

private:
    std::optional<v1::ProbeRequest> pixel_;
    std::optional<v1::ProbeResponse::Result> result_;
    std::string failure_;
    uint64_t picks_ = 0;
    std::optional<uint64_t> askedMoment_;
    bool asking_ = false;
};

/// Of the picture's width and height, at the pixel's centre.
glm::vec2 shareOf(const v1::ProbeRequest& pixel);

/// A sample's values, one line for each field of each layer.
struct FieldReading {
    std::string label;
    std::string text;
    std::string unit;
    bool finite = true;
};
std::vector<FieldReading> readFields(const v1::ProbeResponse::Sample& sample, int digits = 0);

/// As lines of tab-separated text, with every digit.
std::string describeProbe(const v1::ProbeRequest& pixel, const v1::ProbeResponse::Result& result);

}  // namespace farframe::viewer
