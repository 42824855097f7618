#include "render/scene/builtin/hall/plan.h"

namespace farframe::render::builtin::hall {
namespace {

/// Nose toward +Z.
Shape ratShape() {
    const Path spine{{0, 0.045, -0.13}, {0, 0.058, -0.07}, {0, 0.052, 0.02}, {0, 0.05, 0.08}, {0, 0.032, 0.15}};
    const Shape body = tube(spline(spine, 2), {0.008, 0.04, 0.05, 0.047, 0.038, 0.03, 0.028, 0.017, 0.002}, 8);
    const Shape tail = tube(spline({spine[0], {0.02, 0.015, -0.2}, {-0.02, 0.008, -0.28}, {0.03, 0.008, -0.37}}, 3),
                            {0.008, 0.002}, 4);
    const Shape bare = ellipsoid({0.022, 0.08, 0.075}, {0.013, 0.015, 0.004}, 6) +
                       ellipsoid({0.035, 0.008, -0.045}, {0.009, 0.008, 0.026}, 4) +
                       tube({{0.02, 0.04, 0.04}, {0.024, 0, 0.06}}, {0.009, 0.005}, 4);
    const Shape eye = ellipsoid({0.016, 0.055, 0.112}, vec3(0.005), 4);
    return body.tinted(rgb(0x5A4E46)) + (tail + bare.paired()).tinted(rgb(0xC09088)) + eye.paired().tinted(vec3(0.01));
}

/// Once round an oval in the sun, in dashes.
Placement scurry(float phase) {
    constexpr vec3 kCenter{-2.3, 0, 16.9}, kRadii{0.45, 0, 0.8};
    constexpr int kDashes = 4;
    const float turns = phase - std::sin(phase * kDashes * kTurn) / (kDashes * kTurn);
    const vec3 heading = onRing(1, turns + 0.25F) * kRadii;
    return at(kCenter + onRing(1, turns) * kRadii, glm::degrees(std::atan2(heading.x, heading.z)));
}

}  // namespace

void addRat(Site& site) {
    const uint rat =
        site.gltf.place("rat", {{site.palette.plain, ratShape()}}, scurry(0), {{"farframe_shadow_role", "minor"}});
    site.gltf.animate(rat, kLoopSeconds, scurry);
}

}  // namespace farframe::render::builtin::hall
