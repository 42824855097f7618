#include <glm/common.hpp>

#include "client/viewer/ui/ui.h"

namespace farframe::viewer {

void drawLoupe(const client::Picture& picture, const v1::ProbeRequest& pixel) {
    constexpr int kRowsAround = 3;
    const float cell = px(12);
    const Rect strip = reserve(cell * (2 * kRowsAround + 1));
    const int columnsAround = static_cast<int>(strip.size().x / cell / 2) + 1;
    const glm::ivec2 size(picture.width, picture.height);
    const glm::ivec2 centre = shareOf(pixel) * vec2(size);
    const vec2 corner = glm::round(strip.centre() - cell / 2);

    ImGui::PushClipRect(strip.min, strip.max, true);
    paintBox(strip, palette::kWell);
    for (int y = -kRowsAround; y <= kRowsAround; ++y) {
        for (int x = -columnsAround; x <= columnsAround; ++x) {
            const glm::ivec2 texel = centre + glm::ivec2(x, y);
            if (texel != glm::clamp(texel, glm::ivec2(0), size - 1)) continue;
            const vec2 min = corner + vec2(x, y) * cell;
            paintBox({min, min + cell}, colorAt(picture, size_t{picture.width} * texel.y + texel.x));
        }
    }
    paintMarker({corner, corner + cell});
    ImGui::PopClipRect();
}

}  // namespace farframe::viewer
