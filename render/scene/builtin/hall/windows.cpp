#include "render/scene/builtin/hall/masonry.h"

namespace farframe::render::builtin::hall {
namespace {

/// The circle that touches both sides of a window's arch.
struct Rose {
    explicit Rose(const Opening& opening)
        : center(0, opening.spring + 0.55F * opening.halfWidth, 0), radius(0.77F * opening.halfWidth) {}

    /// How high a lancet at `x` can reach below it.
    float underside(float x) const {
        return center.y - std::sqrt(std::max(radius * radius - x * x, 0.0F)) - 0.12F * std::abs(x);
    }

    vec3 center;
    float radius;
};

Shape traceryBar(const Path& path, float width) {
    return sweep({{1, 0}, {0, 0.55}, {-1, 0}, {0, -0.55}, {1, 0}}, path, kZ, {width});
}

Shape roseTracery(const Rose& rose, int petals, float bar) {
    const float r = rose.radius, half = kHalfTurn / petals;
    const float reach = r / (1 + std::sin(half)), hub = 0.28F * r;
    const float spread = 90 + glm::degrees(half);
    const Shape petal = traceryBar(upright(arc({reach, 0}, r - reach, -spread, spread, 6)), 0.6F * bar) +
                        traceryBar(upright({polar(hub, half), polar(reach * std::cos(half), half)}), 0.6F * bar);
    return (traceryBar(upright(circle(r, 24)), bar) + traceryBar(upright(circle(hub, 12)), 0.6F * bar) +
            petal.around(petals, kZ))
        .moved(rose.center);
}

Shape lancetTracery(const Opening& opening, int lancets, float bar) {
    const float half = opening.halfWidth / lancets;
    Shape bars;
    for (int i = 0; i < lancets / 2; ++i) {
        const float x = float(2 * i + 1) * half;
        const float spring = Rose(opening).underside(x) - 1.5F * half;
        bars += traceryBar(upright(pointedArch(half, 1.5F * half, 4), {x, spring, 0}), 0.8F * bar).paired();
        const Shape mullion = traceryBar({{x - half, opening.sill, 0}, {x - half, spring + 0.3F * half, 0}}, bar);
        bars += i == 0 ? mullion : mullion.paired();
    }
    return bars;
}

/// The rose's disc, and the glass between it and the opening's edge. They share their border's points.
std::pair<Shape, Shape> panes(const Opening& opening, int lancets) {
    const Rose rose(opening);
    Path edge = opening.outline(8);
    edge.emplace_back(0, opening.sill, 0);
    edge.push_back(edge.front());

    Shape disc, lights;
    const auto onRose = [&](vec3 point) { return rose.center + rose.radius * normalize(point - rose.center); };
    for (size_t i = 1; i < edge.size(); ++i) {
        // Long sides are cut up, to keep the disc round.
        const int pieces = distance(onRose(edge[i - 1]), onRose(edge[i])) > 0.5F * rose.radius ? 8 : 1;
        for (int piece = 0; piece < pieces; ++piece) {
            const vec3 a = mix(edge[i - 1], edge[i], float(piece) / pieces);
            const vec3 b = mix(edge[i - 1], edge[i], float(piece + 1) / pieces);
            disc.addTriangle(rose.center, onRose(b), onRose(a));
            lights.addQuad(onRose(a), onRose(b), b, a);
        }
    }
    const float lancetWidth = 2 * opening.halfWidth / lancets;
    return {disc.mapped([&](vec3 p) { return vec2(p - rose.center) / (2 * rose.radius) + 0.5F; }),
            lights.mapped([&](vec3 p) { return vec2(p.x, (opening.sill - p.y) / 2) / lancetWidth; })};
}

}  // namespace

std::vector<MeshPart> tracedWindow(const Palette& palette, const Opening& opening, int lancets) {
    const Rose rose(opening);
    const float bar = 0.06F + 0.035F * opening.halfWidth;
    const Shape stonework = traceryBar(opening.outline(8), 1.3F * bar) + roseTracery(rose, 3 * lancets, bar) +
                            lancetTracery(opening, lancets, bar) +
                            tube(opening.outline(8), {0.07}).moved(kZ * (kWall / 2));
    const float panel = 4 * opening.halfWidth / float(3 * lancets);  // a third of the glass's repeat
    const int saddleBars = int((rose.underside(0) - opening.sill) / panel - 0.5F);
    const Shape ironwork = block({-opening.halfWidth, -0.015, 0.01}, {opening.halfWidth, 0.015, 0.04})
                               .moved(kY * (opening.sill + panel))
                               .repeated(saddleBars, kY * panel);
    const auto [disc, lights] = panes(opening, lancets);
    return {
        {palette.stone, stonework}, {palette.iron, ironwork}, {palette.roseGlass, disc}, {palette.lancetGlass, lights}};
}

}  // namespace farframe::render::builtin::hall
