#include "render/scene/builtin/hall/masonry.h"
#include "render/scene/builtin/hall/vessels.h"

namespace farframe::render::builtin::hall {
namespace {

constexpr float kAltarHeight = 1.05;
constexpr vec3 kAltarFoot{0, kDaisHeight, 1.7};

void addDais(Site& site) {
    constexpr int kSteps = 3;
    Shape steps;
    for (int i = 0; i < kSteps; ++i) {
        const float top = kDaisHeight * float(i + 1) / kSteps;
        steps += bevelledBlock({-3.5F + 0.1F * i, -0.1, -0.1}, {3.5F - 0.1F * i, top, 4.9F - 0.45F * i}, 0.025);
    }
    site.gltf.place("dais", {{site.palette.stone, steps.tinted(vec3(0.75))}});
    for (const float side : {-1.0F, 1.0F}) site.candles.addCluster({1.5F * side, kDaisHeight, 3.6}, 0.28, 6);
}

void addAltar(Site& site) {
    auto& [gltf, palette, candles] = site;
    const Shape table = block({-1.2, 0, -0.45}, {1.2, 0.92, 0.4}).tinted(vec3(0.6)) +
                        blindArcade(1.15, 5, 0.85).moved(kZ * 0.4F) +
                        bevelledBlock({-1.4, 0.92, -0.55}, {1.4, kAltarHeight, 0.58}, 0.03);
    const float top = kAltarHeight + 0.004F;
    const Shape runner = loft({{{-0.4, 0.35, 0.59}, {0.4, 0.35, 0.59}},
                               {{-0.4, top, 0.59}, {0.4, top, 0.59}},
                               {{-0.4, top, -0.5}, {0.4, top, -0.5}}});
    const Shape arm = lathe({{0.025, 0}, {0.025, 0.24}, {0.06, 0.32}, {0, 0.36}}, 6);
    const Shape cross = (arm.around(4, kZ) + torus(0.17, 0.015, 16).turned(90, kX)).moved(kY * 0.85F) +
                        lathe({{0.16, 0}, {0.04, 0.1}, {0.025, 0.55}}, 8);
    const vec3 onTop = kY * kAltarHeight;
    gltf.place("altar",
               {{palette.stone, table},
                {palette.cloth, runner.tinted(rgb(0xE8E0D0))},
                {palette.gold, (cross.moved(kZ * -0.3F) + goblet().moved({0.25, 0, 0.3})).moved(onTop)},
                {palette.plain, openPages().moved(onTop + vec3(-0.15, 0, 0.3))}},
               at(kAltarFoot));
    gltf.place("cruet", {{palette.glassware, flask().tinted(rgb(0xF08078))}},
               at(kAltarFoot + onTop + vec3(0.62, 0, 0.32)));

    const uint stick = gltf.addMesh(
        "candlestick",
        {{palette.gold, lathe({{0.08, 0}, {0.02, 0.06}, {0.035, 0.18}, {0.015, 0.24}, {0.055, 0.36}, {0, 0.36}}, 8)}});
    for (const float side : {-1.0F, 1.0F}) {
        for (const float x : {0.55F, 0.85F, 1.15F}) {
            const vec3 foot = kAltarFoot + onTop + vec3(side * x, 0, -0.25);
            gltf.place(stick, at(foot));
            candles.addTaper(foot + kY * 0.36F);
        }
        candles.addGlow(kAltarFoot + onTop + vec3(side * 0.85F, 0.85, -0.1), 3);
    }
}

/// A painted niche under a gilded gable, between pinnacles.
void addReredos(Site& site) {
    constexpr float kHalf = 0.45, kSpring = 2.2;
    const Shape pinnacle =
        lathe({{0.06, 0}, {0.06, 2.6}, {0.1, 2.65}, {0.06, 2.75}, {0.01, 3.4}, {0.05, 3.45}, {0, 3.55}}, 4).faceted();
    const Shape crockets = ellipsoid({kHalf - 0.05F, kSpring + 0.5F, 0}, vec3(0.045), 4).repeated(5, {-0.1, 0.19, 0});
    const Shape gable =
        tube({{-kHalf, kSpring + 0.3F, 0}, {0, kSpring + 1.15F, 0}, {kHalf, kSpring + 0.3F, 0}}, {0.035}, 4);
    const Shape gilding = (pinnacle.moved(kX * kHalf) + crockets).paired() + gable +
                          tube(Opening{kHalf - 0.08F, 0, kSpring}.outline(4), {0.03}, 4) +
                          torus(0.2, 0.025, 12, 4).turned(90, kX).moved(kY * (kSpring + 0.05F));
    const Outline panel{
        {-kHalf, 0}, {kHalf, 0}, {kHalf, kSpring + 0.3F}, {0, kSpring + 1.15F}, {-kHalf, kSpring + 0.3F}, {-kHalf, 0}};
    const uint niche = site.gltf.addMesh(
        "reredos", {{site.palette.gold, gilding},
                    {site.palette.plain, prism(panel, 0.1).moved(kZ * -0.12F).tinted(rgb(0x27407C))}});
    for (int i = -2; i <= 2; ++i) {
        Placement placement = at({2.1F * kHalf * i, kDaisHeight, 0.55});
        placement.scale.y = 1.15F - 0.13F * std::abs(i);
        site.gltf.place(niche, placement);
    }
}

}  // namespace

void addChancel(Site& site) {
    addDais(site);
    addAltar(site);
    addReredos(site);
}

}  // namespace farframe::render::builtin::hall
