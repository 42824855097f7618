#pragma once

#include "client/viewer/ui/ui.h"

namespace farframe::viewer {

/// A buffer's picture on screen.
struct Stage {
    Rect area;
    /// The picture's size in texels, and where all of it would be if it were not cut off by `area`.
    vec2 texels{1};
    Rect place;

    /// Nothing if the point is off the picture.
    std::optional<glm::uvec2> texelAt(vec2 point) const;
    Rect cellOf(glm::uvec2 texel) const {
        return {place.at(vec2(texel) / texels), place.at((vec2(texel) + 1.0F) / texels)};
    }
};

/// Turns the pointer and the held keys into moves of the camera, the zoom and the wipe, and into probes.
void navigate(Ui& ui, const Stage& stage);

/// Where the line between a comparison's sides is. Nothing unless they are wiped.
std::optional<float> wipeLine(const Ui& ui, const Rect& area);

}  // namespace farframe::viewer
