#include "render/scene/builtin/hall/plan.h"

namespace farframe::render::builtin::hall {
namespace {

Shape dripPan(vec3 top) {
    return lathe({{0, -0.05}, {0.02, -0.03}, {0.06, 0.005}, {0, 0}}, 6).moved(top);
}

void addChandeliers(Site& site) {
    constexpr int kTapers = 12;
    constexpr float kRadius = 0.75, kHeight = 4.1;
    const Shape hoop = lathe(
        {{kRadius, -0.14}, {kRadius + 0.02F, -0.09}, {kRadius, -0.04}, {kRadius - 0.02F, -0.09}, {kRadius, -0.14}}, 24);
    const Shape scroll =
        tube(spline({{0, -0.1, kRadius}, {0, -0.36, 0.56}, {0, -0.2, 0.28}, {0, -0.35, 0.05}}, 3), {0.014}, 4);
    const Shape hub = lathe({{0, -0.75}, {0.05, -0.65}, {0.13, -0.52}, {0.04, -0.4}, {0.07, -0.3}, {0, -0.15}}, 8);
    const Shape chains =
        tube({{0, -0.05, kRadius}, {0, 1.7, 0}}, {0.009}, 4).around(4) + tube({kY * 1.7F, kY * 9.2F}, {0.014}, 4);
    const uint mesh = site.gltf.addMesh(
        "chandelier", {{site.palette.brass, hoop + hub + scroll.around(6) + dripPan(kZ * kRadius).around(kTapers)},
                       {site.palette.iron, chains}});
    for (const float x : {-1.85F, 1.85F}) {  // under the side bosses
        const vec3 center(x, kHeight, bayCenter(2));
        site.gltf.place(mesh, at(center));
        for (int i = 0; i < kTapers; ++i) site.candles.addTaper(center + onRing(kRadius, float(i) / kTapers));
        site.candles.addGlow(center + kY * 0.4F, 2 * kTapers);
    }
}

void addCandelabra(Site& site) {
    const Path tops{{0, 1.72, 0}, {0.19, 1.62, 0}, {-0.19, 1.62, 0}, {0.38, 1.52, 0}, {-0.38, 1.52, 0}};
    Shape iron =
        lathe({{0.04, 0.2}, {0.018, 0.3}, {0.018, 0.7}, {0.045, 0.75}, {0.018, 0.8}, {0.014, 1.7}}, 6) +
        tube(spline({{0, 0.3, 0}, {0, 0.24, 0.14}, {0, 0.04, 0.22}, {0, 0.015, 0.32}}, 2), {0.015}, 4).around(3);
    for (const vec3 top : tops) {
        iron += dripPan(top);
        const float fork = top.y - 0.1F - 0.5F * std::abs(top.x);
        if (top.x != 0)
            iron += tube(spline({kY * fork, {0.75F * top.x, fork + 0.04F, 0}, top - kY * 0.03F}, 3), {0.011}, 4);
    }
    const uint mesh = site.gltf.addMesh("candelabrum", {{site.palette.iron, iron}});
    const auto stand = [&](const Placement& foot, bool castsShadows) {
        site.gltf.place(mesh, foot);
        for (const vec3 top : tops) site.candles.addTaper(foot * top);
        site.candles.addGlow(foot * vec3(0, 2.15, 0.1), 2 * int(tops.size()), castsShadows);
    };
    stand(at({-2.4, kDaisHeight, 2.6}, 15), false);
    stand(at({2.4, kDaisHeight, 2.6}, -15), false);
    stand(at({3.2, 0, 15.2}, -40), true);
    stand(at({6.6, 0, 9}, -90), false);
    stand(at({6.6, 0, 18}, -90), false);
}

void addSconces(Site& site) {
    const vec3 top(0, 2.5, 0.78);
    const Shape bracket =
        tube(spline({{0, 2.15, 0.5}, {0, 2.18, 0.68}, top - kY * 0.03F}, 3), {0.014}, 4) + dripPan(top);
    const uint mesh = site.gltf.addMesh("sconce", {{site.palette.iron, bracket}});
    for (int line = 1; line < kBays; ++line) {
        for (const float side : {-1.0F, 1.0F}) {
            const Placement pier = at({side * kArcadeX, 0, line * kBay}, -90 * side);
            site.gltf.place(mesh, pier);
            site.candles.addGlow(site.candles.addPillar(pier * top) + vec3(-0.12F * side, 0.1, 0), 2);
        }
    }
}

void addSmoke(Site& site, vec3 position, double radius, double size, double rate) {
    site.gltf.addNode({.name = "smoke",
                       .placement = at(position),
                       .extras = {{"farframe_emitter", "smoke"},
                                  {"farframe_rate", rate},
                                  {"farframe_lifetime", 9.0},
                                  {"farframe_radius", radius},
                                  {"farframe_speed", 0.45},
                                  {"farframe_size", size},
                                  {"farframe_color", vec3(0.8)}}});
}

void addBrazier(Site& site) {
    auto& [gltf, palette, candles] = site;
    const Shape bowl = lathe({{0, 0.68}, {0.22, 0.72}, {0.38, 0.84}, {0.44, 0.98}, {0.41, 0.98}, {0.3, 0.86}}, 16);
    const Shape leg = tube(
        spline({{0, 0.015, 0.5}, {0, 0.08, 0.36}, {0, 0.42, 0.2}, {0, 0.8, 0.38}, {0, 1.08, 0.48}, {0, 1.16, 0.56}}, 3),
        {0.025, 0.025, 0.025, 0.008});
    Shape coals;
    Dice dice(5);
    for (int i = 0; i < 26; ++i) {
        const float out = 0.34F * std::sqrt(i / 26.0F);
        const Shape lump = ellipsoid(vec3(0), vec3(0.085) + dice.within(vec3(0.02)), 5).turned(50.0F * i, vec3(1));
        coals += lump.moved(onRing(out, 0.382F * i, 1.05F - 0.33F * out));
    }
    gltf.place("brazier",
               {{palette.iron, leg.around(5) + torus(0.21, 0.015, 10).moved(kY * 0.42F)},
                {palette.brass, bowl + torus(0.44, 0.022, 16).moved(kY * 0.98F)},
                {palette.coals, coals.faceted().boxMapped()}},
               at(kBrazierFoot));
    gltf.addNode({.name = "firelight",
                  .placement = at(kBrazierFoot + kY * 1.45F),
                  .light = gltf.addLight({{1, 0.4, 0.12}, 3.5, 6}),
                  .extras = {{"farframe_flicker", 0.6}, {"farframe_shadows", true}}});
    gltf.addNode({.name = "embers",
                  .placement = at(kBrazierFoot + kY * 1.05F),
                  .extras = {{"farframe_emitter", "embers"},
                             {"farframe_rate", 30.0},
                             {"farframe_lifetime", 2.5},
                             {"farframe_radius", 0.28},
                             {"farframe_speed", 0.8},
                             {"farframe_size", 0.012},
                             {"farframe_color", vec3(16, 5, 0.8)}}});
    addSmoke(site, kBrazierFoot + kY * 1.3F, 0.25, 0.55, 3);
}

/// Lanterns high on the piers, whose beams cross the smoke.
void addSpotLights(Site& site) {
    auto& [gltf, palette, candles] = site;
    const Shape hood = lathe({{0.12, 0.03}, {0.1, 0.24}, {0, 0.32}}, 8).turned(90, kX);
    const uint lantern = gltf.addMesh(
        "lantern", {{palette.brass, hood}, {palette.flame, plate(circle(0.1, 8)).insideOut().moved(kZ * 0.06F)}});
    const auto shine = [&](vec3 from, vec3 target, const LightSpec& light) {
        site.gltf.place(lantern, aimed(from, target), {{"farframe_shadows", false}});
        site.gltf.addNode({.name = "spot light",
                           .placement = aimed(from, target),
                           .light = site.gltf.addLight(light),
                           .extras = {{"farframe_shadows", true}}});
    };
    shine({-3.25, 6.6, 3 * kBay}, kPoolCenter + vec3(-1.1, 0, 0.4), {{0.7, 0.83, 1}, 140, 12, 13});
    shine({3.25, 6.6, kBay}, {0, 1.4, 1.8}, {{1, 0.85, 0.62}, 110, 10, 17});
    addSmoke(site, {1.2, kDaisHeight + 1, 2.8}, 0.5, 0.6, 1.5);
}

}  // namespace

void addLighting(Site& site) {
    site.gltf.addNode({.name = "sun",
                       .placement = aimed(kTowardSun * 20.0F, vec3(0)),
                       .light = site.gltf.addLight({{1, 0.93, 0.82}, 24})});
    addChandeliers(site);
    addCandelabra(site);
    addSconces(site);
    addBrazier(site);
    addSpotLights(site);
    site.candles.addCluster({-3, 0, 18.1}, 0.25, 6);
    site.candles.addCluster({2.9, 0, 17.4}, 0.22, 5);
    site.candles.addCluster({-6.9, 0, 17.6}, 0.2, 4);
}

}  // namespace farframe::render::builtin::hall
