#include "client/viewer/model/zoom.h"

#include <algorithm>
#include <glm/common.hpp>

namespace farframe::viewer {
namespace {

constexpr float kFewestTexelsInView = 5;

}  // namespace

Rect fitted(glm::vec2 size, const Rect& area) {
    const glm::vec2 scale = area.size() / size;
    const glm::vec2 extent = glm::max(glm::round(size * std::min(scale.x, scale.y)), 1.0F);
    const glm::vec2 corner = glm::floor(area.centre() - extent / 2.0F);
    return {corner, corner + extent};
}

Rect Zoom::place(glm::vec2 size, const Rect& area) const {
    if (!magnified()) return fitted(size, area);
    const glm::vec2 extent = fitted(size, area).size() * factor_;
    const glm::vec2 corner = area.centre() - centre_ * extent;
    return {corner, corner + extent};
}

void Zoom::scale(float by, glm::vec2 pivot, glm::vec2 size, const Rect& area) {
    const glm::vec2 share = place(size, area).shareOf(pivot);
    factor_ = std::clamp(factor_ * by, 1.0F, std::max(1.0F, std::max(size.x, size.y) / kFewestTexelsInView));
    if (factor_ < 1.01F) {
        *this = {};
        return;
    }
    drag(pivot - place(size, area).at(share), size, area);
}

void Zoom::drag(glm::vec2 pixels, glm::vec2 size, const Rect& area) {
    if (magnified()) centre_ = glm::clamp(centre_ - pixels / place(size, area).size(), 0.0F, 1.0F);
}

}  // namespace farframe::viewer
