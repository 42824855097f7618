#include "client/viewer/model/frustum.h"

#include <algorithm>
#include <array>
#include <glm/gtc/type_ptr.hpp>
#include <optional>

namespace farframe::viewer {
namespace {

using Rows = google::protobuf::RepeatedField<double>;

glm::dmat4 matrixOf(const Rows& rows) {
    return rows.size() == 16 ? glm::transpose(glm::make_mat4(rows.data())) : glm::dmat4(1);
}

/// The point in view space that is `distance` ahead, and lands on `corner` of the picture.
glm::dvec4 cornerAt(const glm::dmat4& clipFromView, glm::dvec2 corner, double distance) {
    const glm::dvec4 onAxis = clipFromView * glm::dvec4(0, 0, -distance, 1);
    const glm::dvec2 aside =
        (corner * onAxis.w - glm::dvec2(onAxis)) / glm::dvec2(clipFromView[0][0], clipFromView[1][1]);
    return {aside, -distance, 1};
}

/// Liang and Barsky's clipping, against the four sides in clip space. Those also cut off what is behind the eye.
std::optional<Segment> clipToPicture(const glm::dvec4& a, const glm::dvec4& b) {
    double enter = 0;
    double leave = 1;
    for (const glm::dvec4 side : {glm::dvec4(1, 0, 0, 1), {-1, 0, 0, 1}, {0, 1, 0, 1}, {0, -1, 0, 1}}) {
        const double atA = glm::dot(side, a);
        const double atB = glm::dot(side, b);
        if (atA < 0 && atB < 0) return std::nullopt;
        if (atA < 0) enter = std::max(enter, atA / (atA - atB));
        if (atB < 0) leave = std::min(leave, atA / (atA - atB));
    }
    const glm::dvec4 from = glm::mix(a, b, enter);
    const glm::dvec4 to = glm::mix(a, b, leave);
    if (enter >= leave || from.w <= 0 || to.w <= 0) return std::nullopt;
    return Segment{glm::dvec2(from) / from.w * 0.5 + 0.5, glm::dvec2(to) / to.w * 0.5 + 0.5};
}

}  // namespace

std::vector<Segment> outlineFrustum(const v1::FrameCamera& seen, const v1::FrameCamera& seeing) {
    const glm::dmat4 viewFromWorld = matrixOf(seen.view_from_world());
    const glm::dmat4 lens = matrixOf(seen.clip_from_view());
    const glm::dmat4 clipFromSeen =
        matrixOf(seeing.clip_from_view()) * matrixOf(seeing.view_from_world()) * glm::inverse(viewFromWorld);
    const v1::Vec3& target = seen.camera().target();
    const double reach = -(viewFromWorld * glm::dvec4(target.x(), target.y(), target.z(), 1)).z;

    const std::array<glm::dvec2, 4> corners{{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}};
    const auto point = [&](size_t i, double distance) {
        return clipFromSeen * cornerAt(lens, corners[i % corners.size()], distance);
    };
    std::vector<Segment> edges;
    for (size_t i = 0; i < corners.size(); ++i) {
        for (const glm::dvec4& start : {point(i, 0), point(i + 1, reach)}) {
            if (const std::optional<Segment> edge = clipToPicture(start, point(i, reach))) edges.push_back(*edge);
        }
    }
    return edges;
}

}  // namespace farframe::viewer
