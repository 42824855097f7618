#include "render/scene/builtin/hall/candles.h"

#include "render/scene/builtin/kit/solids.h"

namespace farframe::render::builtin::hall {

Shape candleFlame() {
    return lathe({{0, 0}, {0.011, 0.014}, {0.009, 0.034}, {0, 0.07}}, 6);
}

Candles::Candles(GltfWriter& gltf, const Palette& palette)
    : gltf_(&gltf),
      flame_(gltf.addMesh("flame", {{palette.flame, candleFlame()}})),
      taper_(mould(palette, 0.019, 0.27)),
      pillars_{mould(palette, 0.045, 0.13), mould(palette, 0.04, 0.22), mould(palette, 0.048, 0.34)} {}

Candles::Kind Candles::mould(const Palette& palette, float radius, float height) {
    const bool stout = radius > 0.03F;
    const Shape wax = lathe({{1.35F * radius, 0},
                             {radius, 0.012},
                             {radius, height},
                             {0.75F * radius, height + 0.004F},
                             {0, height - 0.008F}},
                            stout ? 8 : 6);
    if (!stout) return {gltf_->addMesh("candle", {{palette.wax, wax}}), height};

    Shape runs;
    for (int run = 0; run < 3; ++run) {
        const float turns = dice_.between(0, 1), end = height * dice_.between(0.1, 0.6);
        const Path path{onRing(0.9F * radius, turns, height), onRing(radius, turns, end + 0.015F),
                        onRing(radius, turns, end)};
        runs += tube(path, {0.007, 0.009, 0}, 4);
    }
    return {gltf_->addMesh("candle", {{palette.wax, wax}, {palette.drippingWax, runs}}), height};
}

vec3 Candles::add(const Kind& kind, vec3 foot) {
    const uint candle = gltf_->place(kind.mesh, at(foot, dice_.between(0, 360)));
    const Placement leaning{kY * kind.height, rotationOf(dice_.between(0, 9), kX), vec3(dice_.between(0.8, 1.1))};
    gltf_->addNode({.name = "flame",
                    .placement = leaning,
                    .parent = candle,
                    .mesh = flame_,
                    .extras = {{"farframe_shadows", false}}});
    return foot + kY * (kind.height + 0.03F);
}

void Candles::addCluster(vec3 center, float radius, int count) {
    constexpr float kGoldenTurn = 0.381966;  // spreads points evenly over a disc (Vogel 1979)
    for (int i = 0; i < count; ++i) {
        addPillar(center + onRing(radius * std::sqrt((i + 0.3F) / count), i * kGoldenTurn + center.z));
    }
    addGlow(center + kY * 0.55F, count);
}

void Candles::addGlow(vec3 position, int flames, bool castsShadows) {
    const float intensity = 0.16F * flames;
    const uint light = gltf_->addLight({{1, 0.56, 0.24}, intensity, 1.6F + 2.2F * std::sqrt(intensity)});
    gltf_->addNode({.name = "candlelight",
                    .placement = at(position),
                    .light = light,
                    .extras = {{"farframe_flicker", 0.35}, {"farframe_shadows", castsShadows}}});
}

}  // namespace farframe::render::builtin::hall
