#include "render/scene/builtin/hall/masonry.h"

namespace farframe::render::builtin::hall {
namespace {

constexpr float kPlinthTop = 0.55;
constexpr vec3 kDarkMarble{0.42, 0.42, 0.44};

Shape octagonal(const Outline& profile) {
    return lathe(profile, 8).turned(22.5).faceted();
}

/// A core ringed by four great shafts and four slender ones of dark marble, under a crown of leaves.
Shape clusteredPier() {
    constexpr float kNeck = kArcadeSpring - 0.16F;
    const Shape plinth =
        octagonal({{0.8, 0}, {0.8, 0.22}, {0.72, 0.3}, {0.72, 0.5}, {0.68, kPlinthTop}, {0, kPlinthTop}});
    const Shape core = lathe({{0.35, kPlinthTop}, {0.35, kNeck - 0.4F}, {0.5, kNeck}}, 8);
    const Shape great = shaft(0.15, kPlinthTop, kNeck, 10).moved(kZ * 0.37F).around(4);
    const Shape slender = shaft(0.08, kPlinthTop, kNeck, 8).moved(kZ * 0.43F).around(4).turned(45);
    const Shape leaf =
        tube({{0, kNeck - 0.36F, 0.46}, {0, kNeck - 0.15F, 0.56}, {0, kNeck - 0.13F, 0.66}, {0, kNeck - 0.2F, 0.68}},
             {0.03, 0.055, 0.05, 0}, 4);
    const Shape abacus =
        octagonal({{0, kNeck}, {0.66, kNeck}, {0.74, kNeck + 0.07F}, {0.74, kArcadeSpring}, {0, kArcadeSpring}});
    return plinth.tinted(vec3(0.8)) + core.tinted(vec3(0.8)) + great + slender.tinted(kDarkMarble) + leaf.around(12) +
           abacus;
}

/// Three shafts that climb the nave wall from a pier to the vault's ribs.
Shape vaultingShafts() {
    const Shape abacus = octagonal({{0, 0}, {0.3, 0}, {0.38, 0.07}, {0.38, 0.14}, {0, 0.14}});
    return shaft(0.11, kArcadeSpring, kVaultSpring, 8).moved(kZ * 0.47F) +
           shaft(0.065, kArcadeSpring, kVaultSpring, 6).moved({0.19, 0, 0.35}).paired().tinted(kDarkMarble) +
           abacus.moved({0, kVaultSpring, 0.34});
}

}  // namespace

void addColumns(Site& site) {
    auto& [gltf, palette, candles] = site;
    const uint pier = gltf.addMesh("pier", {{palette.stone, clusteredPier()}});
    const uint shafts = gltf.addMesh("vaulting shafts", {{palette.stone, vaultingShafts()}});
    const Shape cap = octagonal({{0, 4.04}, {0.36, 4.08}, {0.36, kArcadeSpring}, {0, kArcadeSpring}});
    const uint respond = gltf.addMesh("respond", {{palette.stone, shaft(0.18, 0, 4.08, 8) + cap}});
    for (int line = 0; line <= kBays; ++line) {
        for (const float side : {-1.0F, 1.0F}) {
            const Placement foot = at({side * kArcadeX, 0, line * kBay}, -90 * side);
            gltf.place(pier, foot);
            gltf.place(shafts, foot);
            gltf.place(respond, at({side * kAisleWallX, 0, line * kBay}));
        }
    }
}

}  // namespace farframe::render::builtin::hall
