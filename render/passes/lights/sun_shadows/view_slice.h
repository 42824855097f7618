#pragma once

#include <array>

#include "render/passes/view.h"

namespace farframe::render {

/// Distances along the view axis.
struct DepthRange {
    double near = std::numeric_limits<double>::infinity();
    double far = -std::numeric_limits<double>::infinity();

    bool empty() const { return !(near < far); }
};

/// A part of the view: x and y are pixels, and z is depth.
using ViewRegion = Box<double>;

/// What the camera sees between two depths, without jitter. It is met with boxes that are aligned with the axes of
/// one space: the world's, or a light's.
class ViewSlice {
public:
    ViewSlice(const ViewSetup& view, DepthRange depths, const dmat4& spaceFromWorld = dmat4(1));

    /// The bounds of the part of `box` that lies in the slice.
    WorldBounds cut(const WorldBounds& box) const;
    /// Where in the view that part is.
    ViewRegion project(const WorldBounds& box) const;

    WorldBounds bounds() const;

private:
    template <typename Visit>
    void forEachCommonCorner(const WorldBounds& box, Visit visit) const;

    dvec2 size_;
    dmat4 clipFromSpace_;
    dvec4 depthPlane_;
    std::array<dvec3, 8> corners_;
    std::array<dvec4, 6> planes_;
};

/// The depths at which the camera can see something in `box`.
DepthRange visibleDepths(const ViewSetup& view, const WorldBounds& box);

inline WorldBounds intersection(const WorldBounds& a, const WorldBounds& b) {
    const WorldBounds common{glm::max(a.min, b.min), glm::min(a.max, b.max)};
    return glm::all(glm::lessThanEqual(common.min, common.max)) ? common : WorldBounds{};
}

inline WorldBounds grown(const WorldBounds& box, dvec3 margin) {
    return {box.min - margin, box.max + margin};
}

inline bool encloses(const WorldBounds& outer, const WorldBounds& inner) {
    return intersection(outer, inner) == inner;
}

}  // namespace farframe::render
