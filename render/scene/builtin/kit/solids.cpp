#include "render/scene/builtin/kit/solids.h"

#include <algorithm>

namespace farframe::render::builtin {
namespace {

constexpr float kCreaseCosine = 0.45F;  // a six-sided tube is still smooth

bool coincide(vec3 a, vec3 b) {
    return distance(a, b) < 1e-5F;
}

/// The quads between a loft's points.
class QuadGrid {
public:
    explicit QuadGrid(const std::vector<Path>& rows)
        : size(rows[0].size() - 1, rows.size() - 1),
          wraps_(std::ranges::all_of(rows, [](const Path& row) { return coincide(row.front(), row.back()); }),
                 std::ranges::equal(rows.front(), rows.back(), coincide)) {
        for (int y = 0; y < size.y; ++y) {
            for (int x = 0; x < size.x; ++x) {
                areas_.push_back(cross(rows[y + 1][x + 1] - rows[y][x], rows[y + 1][x] - rows[y][x + 1]));
                facings_.push_back(areas_.back() / std::max(length(areas_.back()), 1e-20F));
            }
        }
    }

    /// Weighted by area, so that a bevel rounds off an edge and leaves the faces beside it flat.
    vec3 normalAt(ivec2 point, ivec2 quad) const {
        vec3 sum(0);
        for (const ivec2 step : {ivec2(-1, -1), ivec2(0, -1), ivec2(-1, 0), ivec2(0, 0)}) {
            ivec2 other = point + step;
            if (wraps_.x) other.x = (other.x + size.x) % size.x;
            if (wraps_.y) other.y = (other.y + size.y) % size.y;
            if (other.x < 0 || other.y < 0 || other.x == size.x || other.y == size.y) continue;
            if (dot(facings_[index(other)], facings_[index(quad)]) > kCreaseCosine) sum += areas_[index(other)];
        }
        return normalize(sum);
    }

    const ivec2 size;

private:
    size_t index(ivec2 quad) const { return quad.y * size.x + quad.x; }

    glm::bvec2 wraps_;
    std::vector<vec3> areas_;
    std::vector<vec3> facings_;
};

/// Running totals of the longest step in each of `steps`, over all of `lanes`.
std::vector<float> distancesAlong(int steps, int lanes, const std::function<vec3(int step, int lane)>& point) {
    std::vector<float> totals{0};
    for (int step = 0; step < steps; ++step) {
        float longest = 0;
        for (int lane = 0; lane <= lanes; ++lane) {
            longest = std::max(longest, distance(point(step, lane), point(step + 1, lane)));
        }
        totals.push_back(totals.back() + longest);
    }
    return totals;
}

float interpolated(const std::vector<float>& values, float t) {
    const float place = t * float(values.size() - 1);
    const auto before = size_t(place);
    return mix(values[before], values[std::min(before + 1, values.size() - 1)], place - float(before));
}

}  // namespace

Shape loft(const std::vector<Path>& rows) {
    const QuadGrid grid(rows);
    const auto us = distancesAlong(grid.size.x, grid.size.y, [&](int x, int y) { return rows[y][x]; });
    const auto vs = distancesAlong(grid.size.y, grid.size.x, [&](int y, int x) { return rows[y][x]; });

    Shape shape;
    const auto addTriangle = [&](ivec2 quad, ivec2 b, ivec2 c) {
        const size_t first = shape.corners.size();
        const std::array points{quad, quad + b, quad + c};
        shape.addTriangle(rows[quad.y][quad.x], rows[points[1].y][points[1].x], rows[points[2].y][points[2].x]);
        for (size_t i = first; i < shape.corners.size(); ++i) {
            const ivec2 point = points[i - first];
            shape.corners[i].normal = grid.normalAt(point, quad);
            shape.corners[i].uv = {us[point.x], -vs[point.y]};
        }
    };
    for (int y = 0; y < grid.size.y; ++y) {
        for (int x = 0; x < grid.size.x; ++x) {
            addTriangle({x, y}, {1, 0}, {1, 1});
            addTriangle({x, y}, {1, 1}, {0, 1});
        }
    }
    return shape;
}

Shape sheet(int columns, int rows, const std::function<vec3(float, float)>& point) {
    std::vector<Path> points(rows + 1);
    for (int y = 0; y <= rows; ++y) {
        for (int x = 0; x <= columns; ++x) points[y].push_back(point(float(x) / columns, float(y) / rows));
    }
    return loft(points);
}

Shape lathe(const Outline& profile, int segments) {
    std::vector<Path> rings;
    for (const vec2 point : profile) {
        Path& ring = rings.emplace_back();
        for (int i = 0; i <= segments; ++i) ring.push_back(onRing(point.x, float(i % segments) / segments, point.y));
    }
    return loft(rings);
}

Shape sweep(const Outline& section, const Path& path, vec3 side, const std::vector<float>& scales) {
    const size_t last = path.size() - 1;
    const bool closed = coincide(path.front(), path.back());
    const auto heading = [&](size_t segment) { return normalize(path[segment + 1] - path[segment]); };

    std::vector<Path> rings(path.size());
    for (size_t i = 0; i <= last; ++i) {
        const vec3 arriving = heading(i > 0 ? i - 1 : (closed ? last - 1 : 0));
        const vec3 leaving = heading(i < last ? i : (closed ? 0 : last - 1));
        const vec3 forward = normalize(arriving + leaving);
        const vec3 bend = coincide(arriving, leaving) ? vec3(0) : normalize(leaving - arriving);
        const float mitre = 1 / dot(forward, leaving) - 1;
        const float scale = interpolated(scales, float(i) / float(last));
        side = normalize(side - forward * dot(side, forward));
        for (const vec2 point : section) {
            const vec3 offset = scale * (side * point.x + cross(forward, side) * point.y);
            rings[i].push_back(path[i] + offset + bend * dot(offset, bend) * mitre);
        }
    }
    return loft(rings);
}

Shape tube(const Path& path, const std::vector<float>& radii, int sides) {
    const bool startsAlongZ = std::abs(normalize(path[1] - path[0]).z) > 0.9F;
    return sweep(circle(1, sides), path, startsAlongZ ? kX : kZ, radii);
}

Shape plate(const Outline& outline) {
    vec2 center(0);
    for (size_t i = 1; i < outline.size(); ++i) center += outline[i] / float(outline.size() - 1);
    Shape shape;
    for (size_t i = 1; i < outline.size(); ++i) shape.addTriangle({center, 0}, {outline[i - 1], 0}, {outline[i], 0});
    return shape.boxMapped();
}

Shape prism(const Outline& outline, float depth) {
    const Shape face = plate(outline);
    return face.insideOut() + loft({upright(outline), upright(outline, kZ * depth)}) + face.moved(kZ * depth);
}

Shape block(vec3 min, vec3 max) {
    const Bounds box{min, max};
    Shape shape;
    for (const ivec4 face : {ivec4(0, 4, 6, 2), ivec4(1, 3, 7, 5), ivec4(0, 1, 5, 4), ivec4(2, 6, 7, 3),
                             ivec4(0, 2, 3, 1), ivec4(4, 5, 7, 6)}) {
        shape.addQuad(box.corner(face.x), box.corner(face.y), box.corner(face.z), box.corner(face.w));
    }
    return shape.boxMapped();
}

Shape bevelledBlock(vec3 min, vec3 max, float bevel) {
    const vec3 half = (max - min) / 2.0F;
    const auto ring = [&](float y, float inset, float cut) {
        const float x = half.x - inset, z = half.z - inset;
        return Path{{x - cut, y, z},  {x, y, z - cut},  {x, y, cut - z}, {x - cut, y, -z}, {cut - x, y, -z},
                    {-x, y, cut - z}, {-x, y, z - cut}, {cut - x, y, z}, {x - cut, y, z}};
    };
    return loft({Path(9, -half.y * kY), ring(-half.y, bevel, 0), ring(bevel - half.y, 0, bevel),
                 ring(half.y - bevel, 0, bevel), ring(half.y, bevel, 0), Path(9, half.y * kY)})
        .moved(min + half)
        .boxMapped();
}

Shape ellipsoid(vec3 center, vec3 radii, int segments) {
    Outline profile = arc({0, 0}, radii.x, -90, 90, (segments + 1) / 2);
    profile.front().x = profile.back().x = 0;
    return lathe(profile, segments).scaled(radii / radii.x).moved(center);
}

Shape torus(float radius, float thickness, int segments, int sides) {
    return lathe(arc({radius, 0}, thickness, 0, 360, sides), segments);
}

Shape ground(vec2 min, vec2 max, ivec2 cells) {
    const auto point = [&](float u, float v) { return vec3(mix(min.x, max.x, u), 0, mix(max.y, min.y, v)); };
    return sheet(cells.x, cells.y, point).boxMapped();
}

}  // namespace farframe::render::builtin
