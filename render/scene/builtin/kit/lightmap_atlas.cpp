#include "render/scene/builtin/kit/lightmap_atlas.h"

#include <algorithm>
#include <span>

#include "render/base/error.h"

namespace farframe::render::builtin {
namespace {

/// In texels, around a chart: all that bilinear filtering reads, and none of what it reads for the next.
constexpr float kChartMargin = 1;

/// Triangles that face the same way and follow on in depth, so that they can be seen all at once.
struct Chart {
    int facing = 0;
    Bounds box;  // across, up and deep
    std::vector<size_t> corners;
};

vec3 seenAlong(int facing, vec3 position) {
    const int axis = facing / 2;
    return {position[(axis + 1) % 3], position[(axis + 2) % 3], position[axis]};
}

std::vector<Chart> chartsOf(const Shape& shape) {
    std::vector<Chart> triangles;
    for (size_t first = 0; first < shape.corners.size(); first += 3) {
        const auto position = [&](size_t corner) { return shape.corners[first + corner].position; };
        const vec3 normal = cross(position(1) - position(0), position(2) - position(0)), size = abs(normal);
        const int axis = size.x >= std::max(size.y, size.z) ? 0 : (size.y >= size.z ? 1 : 2);
        Chart triangle{2 * axis + (normal[axis] < 0 ? 1 : 0), {}, {first, first + 1, first + 2}};
        for (size_t corner = 0; corner < 3; ++corner) triangle.box.add(seenAlong(triangle.facing, position(corner)));
        triangles.push_back(triangle);
    }
    std::ranges::stable_sort(triangles, {},
                             [](const Chart& chart) { return std::pair(chart.facing, chart.box.min.z); });

    std::vector<Chart> charts;
    for (const Chart& triangle : triangles) {
        const bool followsOn = !charts.empty() && charts.back().facing == triangle.facing &&
                               triangle.box.min.z < charts.back().box.max.z + 1e-3F;
        Chart& chart = followsOn ? charts.back() : charts.emplace_back(Chart{triangle.facing});
        chart.box.add(triangle.box);
        chart.corners.insert(chart.corners.end(), triangle.corners.begin(), triangle.corners.end());
    }
    return charts;
}

}  // namespace

std::vector<vec2> LightmapAtlas::unwrap(const Shape& shape) {
    std::vector<vec2> uvs(shape.corners.size());
    for (const Chart& chart : chartsOf(shape)) {
        const vec2 origin = allocate(ceil(vec2(chart.box.size()) / metresPerTexel_ + 2 * kChartMargin));
        for (const size_t corner : chart.corners) {
            const vec2 metres = seenAlong(chart.facing, shape.corners[corner].position) - chart.box.min;
            uvs[corner] = (origin + kChartMargin + metres / metresPerTexel_) / vec2(size_);
        }
    }
    return uvs;
}

/// Wherever it lies lowest (Jylänki 2010).
ivec2 LightmapAtlas::allocate(ivec2 size) {
    ivec2 best(0, size_.y);
    for (int x = 0; x + size.x <= size_.x; ++x) {
        if (skyline_[x] >= best.y) continue;
        const int y = std::ranges::max(std::span(skyline_).subspan(x, size.x));
        if (y < best.y) best = {x, y};
    }
    if (best.y + size.y > size_.y) fail(ErrorKind::internal, "A built-in scene has outgrown its lightmap; enlarge it.");
    std::fill_n(skyline_.begin() + best.x, size.x, best.y + size.y);
    return best;
}

}  // namespace farframe::render::builtin
