#include "render/passes/lights/sun_shadows/view_slice.h"

namespace farframe::render {
namespace {

/// Visits the ends of what `planes` leave of each edge of a six-sided body. Corners are in Box::corner's order.
template <typename Visit>
void clipHullEdges(const std::array<dvec3, 8>& corners, const std::array<dvec4, 6>& planes, Visit visit) {
    std::array<std::array<double, 6>, 8> heights{};
    std::array<uint, 8> outside{};
    for (uint corner = 0; corner < 8; ++corner) {
        for (uint plane = 0; plane < 6; ++plane) {
            heights[corner][plane] = glm::dot(planes[plane], dvec4(corners[corner], 1));
            if (heights[corner][plane] < 0) outside[corner] |= 1U << plane;
        }
        if (outside[corner] == 0) visit(corners[corner]);
    }
    for (uint from = 0; from < 8; ++from) {
        for (const uint to : {from | 1, from | 2, from | 4}) {
            if (outside[from] == outside[to] || (outside[from] & outside[to]) != 0) continue;
            double enter = 0;
            double leave = 1;
            for (uint plane = 0; plane < 6; ++plane) {
                const double start = heights[from][plane];
                const double end = heights[to][plane];
                if (start < 0) enter = std::max(enter, start / (start - end));
                if (end < 0) leave = std::min(leave, start / (start - end));
            }
            if (enter > leave) continue;
            if (outside[from] != 0) visit(glm::mix(corners[from], corners[to], enter));
            if (outside[to] != 0) visit(glm::mix(corners[from], corners[to], leave));
        }
    }
}

}  // namespace

ViewSlice::ViewSlice(const ViewSetup& view, DepthRange depths, const dmat4& spaceFromWorld) : size_(view.size) {
    const dmat4 viewFromSpace = view.viewFromWorld * glm::inverse(spaceFromWorld);
    clipFromSpace_ = view.clipFromView * viewFromSpace;
    depthPlane_ = -glm::transpose(viewFromSpace)[2];
    const dmat4 rows = glm::transpose(clipFromSpace_);
    planes_ = {rows[3] + rows[0],
               rows[3] - rows[0],
               rows[3] + rows[1],
               rows[3] - rows[1],
               depthPlane_ - dvec4(0, 0, 0, depths.near),
               dvec4(0, 0, 0, depths.far) - depthPlane_};

    const dmat4 spaceFromView = glm::inverse(viewFromSpace);
    const dvec2 scale(view.clipFromView[0][0], view.clipFromView[1][1]);
    const WorldBounds screen{{-1, -1, depths.near}, {1, 1, depths.far}};
    for (int i = 0; i < 8; ++i) {
        const dvec3 corner = screen.corner(i);
        const dvec4 onAxis = view.clipFromView * dvec4(0, 0, -corner.z, 1);
        corners_[i] = spaceFromView * dvec4((dvec2(corner) * onAxis.w - dvec2(onAxis)) / scale, -corner.z, 1);
    }
}

// Each corner of the common part of two convex bodies is on an edge of one of them.
template <typename Visit>
void ViewSlice::forEachCommonCorner(const WorldBounds& box, Visit visit) const {
    if (box.empty()) return;
    bool within = true;
    for (const dvec4& plane : planes_) {
        const double middle = glm::dot(plane, dvec4(box.center(), 1));
        const double reach = glm::dot(glm::abs(dvec3(plane)), box.size()) / 2;
        if (middle + reach < 0) return;
        within = within && middle - reach >= 0;
    }
    std::array<dvec3, 8> corners{};
    for (int i = 0; i < 8; ++i) corners[i] = box.corner(i);
    if (within) {
        for (const dvec3& corner : corners) visit(corner);
        return;
    }
    clipHullEdges(corners, planes_, visit);
    clipHullEdges(corners_,
                  {dvec4(1, 0, 0, -box.min.x), dvec4(0, 1, 0, -box.min.y), dvec4(0, 0, 1, -box.min.z),
                   dvec4(-1, 0, 0, box.max.x), dvec4(0, -1, 0, box.max.y), dvec4(0, 0, -1, box.max.z)},
                  visit);
}

WorldBounds ViewSlice::cut(const WorldBounds& box) const {
    WorldBounds part;
    forEachCommonCorner(box, [&](const dvec3& corner) { part.add(corner); });
    return part;
}

ViewRegion ViewSlice::project(const WorldBounds& box) const {
    ViewRegion region;
    forEachCommonCorner(box, [&](const dvec3& corner) {
        const dvec4 point(corner, 1);
        const dvec4 clip = clipFromSpace_ * point;
        region.add(dvec3((dvec2(clip) / clip.w + 1.0) * size_ / 2.0, glm::dot(depthPlane_, point)));
    });
    return region;
}

WorldBounds ViewSlice::bounds() const {
    WorldBounds all;
    for (const dvec3& corner : corners_) all.add(corner);
    return all;
}

DepthRange visibleDepths(const ViewSetup& view, const WorldBounds& box) {
    const dmat4& lens = view.clipFromView;
    const double nearPlane = (lens[3][2] - lens[3][3]) / (lens[2][2] - lens[2][3]);
    const double farPlane = lens[2][2] > 0 ? lens[3][2] / lens[2][2] : INFINITY;
    const DepthRange reach{nearPlane, std::min(farPlane, -box.transformed(view.viewFromWorld).min.z)};
    if (reach.empty()) return {};
    const ViewRegion seen = ViewSlice(view, reach).project(box);
    return {std::max(seen.min.z, reach.near), seen.max.z};
}

}  // namespace farframe::render
