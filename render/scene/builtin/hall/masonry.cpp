#include "render/scene/builtin/hall/masonry.h"

namespace farframe::render::builtin::hall {

Path Opening::outline(int segmentsPerSide) const {
    Path path = upright(pointedArch(halfWidth, rise, segmentsPerSide), kY * spring);
    if (sill < spring) {
        path.insert(path.begin(), {-halfWidth, sill, 0});
        path.emplace_back(halfWidth, sill, 0);
    }
    return path;
}

Shape piercedWall(float halfWidth, float bottom, float top, const Opening& opening) {
    const vec3 front = kZ * (kWall / 2);
    const Path arch = upright(pointedArch(opening.halfWidth, opening.rise, 8), kY * opening.spring);
    Shape wall = block(vec3(opening.halfWidth, bottom, 0) - front, vec3(halfWidth, top, 0) + front).paired();
    if (opening.sill > bottom) {
        wall += block(vec3(-opening.halfWidth, bottom, 0) - front, vec3(opening.halfWidth, opening.sill, 0) + front);
    }
    for (size_t i = 1; i < arch.size(); ++i) {
        const vec3 a = arch[i - 1], b = arch[i], overA(a.x, top, 0), overB(b.x, top, 0);
        wall.addQuad(a + front, b + front, overB + front, overA + front);
        wall.addQuad(b - front, a - front, overA - front, overB - front);
        wall.addQuad(a - front, b - front, b + front, a + front);
    }
    return wall.boxMapped();
}

Shape rib(const Path& path, vec3 side, float width) {
    const Outline section{{0.5, -0.2},   {0.5, 0.3},    {0.24, 0.46}, {0.27, 0.78}, {0, 1},
                          {-0.27, 0.78}, {-0.24, 0.46}, {-0.5, 0.3},  {-0.5, -0.2}};
    return sweep(section, path, side, {width});
}

Shape shaft(float radius, float bottom, float top, int segments) {
    const auto base = [&](float out, float up) { return vec2(radius * out, bottom + radius * up); };
    const auto capital = [&](float out, float down) { return vec2(radius * out, top - radius * down); };
    return lathe({base(1.5, 0), base(1.55, 0.35), base(1.15, 0.7), base(1.3, 1), base(1, 1.3), capital(1, 3),
                  capital(1.25, 2.8), capital(1, 2.55), capital(1.15, 1.4), capital(1.75, 0.5), capital(1.75, 0)},
                 segments);
}

Shape blindArcade(float halfWidth, int count, float height) {
    const float half = halfWidth / count, spring = height - 1.4F * half;

    const Outline hood{{0, -0.045}, {0.11, -0.045}, {0.11, 0.01}, {0, 0.06}};
    const Shape arch = sweep(hood, upright(pointedArch(half, 1.3F * half, 3), kY * spring), kZ);
    const Shape colonnette =
        lathe({{0.08, 0}, {0.045, 0.1}, {0.045, spring - 0.14F}, {0.09, spring}, {0, spring + 0.02F}}, 6);
    const vec3 step = kX * (2 * half);
    return arch.moved(kX * (half - halfWidth)).repeated(count, step) +
           colonnette.moved({-halfWidth, 0, 0.06}).repeated(count + 1, step);
}

Shape stringCourse(float halfWidth, float height) {
    const Outline section{{0, -0.05}, {0.16, 0}, {0.16, 0.06}, {0.07, 0.1}, {0, 0.2}};
    return sweep(section, {{-halfWidth, height, 0}, {halfWidth, height, 0}}, kZ);
}

}  // namespace farframe::render::builtin::hall
