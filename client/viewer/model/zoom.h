#pragma once

#include <glm/vec2.hpp>

namespace farframe::viewer {

/// In the window's pixels.
struct Rect {
    glm::vec2 min{0};
    glm::vec2 max{0};

    glm::vec2 size() const { return max - min; }
    glm::vec2 centre() const { return (min + max) / 2.0F; }
    /// The point at this share of the width and height, and the reverse.
    glm::vec2 at(glm::vec2 share) const { return min + share * size(); }
    glm::vec2 shareOf(glm::vec2 point) const { return (point - min) / size(); }
    bool contains(glm::vec2 p) const { return p.x >= min.x && p.y >= min.y && p.x < max.x && p.y < max.y; }
};

/// The largest rectangle of this shape in the middle of `area`, on whole pixels.
Rect fitted(glm::vec2 size, const Rect& area);

/// Which part of a picture fills the view. It is kept in shares of the picture, so the same part stays in view from
/// one buffer to the next, whatever their sizes.
class Zoom {
public:
    /// Where a picture of `size` texels goes.
    Rect place(glm::vec2 size, const Rect& area) const;
    bool magnified() const { return factor_ > 1; }

    /// Keeps the point under `pivot` where it is.
    void scale(float by, glm::vec2 pivot, glm::vec2 size, const Rect& area);
    void drag(glm::vec2 pixels, glm::vec2 size, const Rect& area);

private:
    float factor_ = 1;  // 1 fits the picture
    glm::vec2 centre_{0.5F};
};

}  // namespace farframe::viewer
