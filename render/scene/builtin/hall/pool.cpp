#include "render/scene/builtin/hall/masonry.h"
#include "render/scene/builtin/hall/vessels.h"

namespace farframe::render::builtin::hall {
namespace {

constexpr float kWaterLevel = 0.4, kRimHeight = 0.48, kBasinRadius = 1.12;

void addBasin(Site& site) {
    auto& [gltf, palette, candles] = site;
    const Outline wall{{1.44, 0},           {1.44, 0.07}, {1.3, 0.11},        {1.3, 0.38},
                       {1.41, 0.41},        {1.41, 0.46}, {1.38, kRimHeight}, {kBasinRadius + 0.02F, kRimHeight},
                       {kBasinRadius, 0.45}};
    const Shape arcade = blindArcade(0.9, 4, 0.58).scaled(0.5).moved({0, 0.09, 1.2});
    const Shape lining =
        lathe({{kBasinRadius, 0.45}, {kBasinRadius, 0.1}, {0, 0.1}}, 8).turned(22.5).faceted().boxMapped();
    gltf.place("basin",
               {{palette.stone, lathe(wall, 8).turned(22.5).faceted().boxMapped() + arcade.around(8)},
                {palette.mosaic, lining}},
               at(kPoolCenter));
    const Shape surface = plate(circle(kBasinRadius + 0.01F, 8)).turned(-90, kX).turned(22.5);
    gltf.place("water", {{palette.water, surface}}, at(kPoolCenter + kY * kWaterLevel));
}

/// A swan's neck of brass on the rim, which drips into the middle.
void addSpout(Site& site) {
    const Path neck{{0, 0.6, -1.17}, {0, 1.05, -1.24}, {0, 1.45, -1.05}, {0, 1.52, -0.7}, {0, 1.3, -0.45}};
    const Shape foot =
        lathe({{0.12, kRimHeight}, {0.1, 0.53}, {0.05, 0.58}, {0.075, 0.66}, {0.04, 0.74}}, 10).moved(kZ * -1.17F);
    const Placement placement = at(kPoolCenter, -45);
    site.gltf.place("spout",
                    {{site.palette.brass, foot + tube(spline(neck, 4), {0.045, 0.035, 0.028, 0.026, 0.04, 0.012}, 8)}},
                    placement);
    site.gltf.addNode({.name = "drips",
                       .placement = at(placement * neck.back()),
                       .extras = {{"farframe_emitter", "drips"},
                                  {"farframe_rate", 1.5},
                                  {"farframe_radius", 0.01},
                                  {"farframe_speed", 0.0},
                                  {"farframe_size", 0.012}}});
}

void addFloatingLights(Site& site) {
    auto& [gltf, palette, candles] = site;
    const Shape petal = ellipsoid({0, 0, 0.06}, {0.028, 0.008, 0.055}, 6);
    const Shape blossom = petal.turned(-18, kX).around(7) + petal.turned(-48, kX).around(5).scaled(0.8);
    const uint lily =
        gltf.addMesh("floating light", {{palette.wax, blossom}, {palette.flame, candleFlame().moved(kY * 0.02F)}});
    for (const vec3 offset : {vec3(0.45, 0, 0.3), vec3(-0.4, 0, 0.5), vec3(0.25, 0, -0.55)}) {
        const vec3 position = kPoolCenter + offset + kY * kWaterLevel;
        gltf.place(lily, at(position, 200 * offset.x), {{"farframe_floats", true}});
        candles.addGlow(position + kY * 0.25F, 1);
    }
}

}  // namespace

void addPool(Site& site) {
    addBasin(site);
    addSpout(site);
    addFloatingLights(site);
    const auto onRim = [](float turns) { return kPoolCenter + onRing(1.2, turns, kRimHeight); };
    site.gltf.place("carafe", {{site.palette.glassware, flask().tinted(rgb(0xC8F0D8))}}, at(onRim(0.06)));
    site.gltf.place("glass", {{site.palette.glassware, goblet()}}, at(onRim(0.095)));
    site.candles.addCluster(onRim(0.9375), 0.1, 3);
    site.candles.addCluster(onRim(0.4375), 0.1, 3);
}

}  // namespace farframe::render::builtin::hall
