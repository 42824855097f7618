#pragma once

#include "render/passes/geometry/instances/draw_scene.h"

namespace farframe::render::classic {

// Every surface has kStencilScratch, which the sun's shadow resolve borrows and puts back.
constexpr uint kPlainClass = 0b0000'0100;   // 4
constexpr uint kCandleClass = 0b0001'0101;  // 21
constexpr uint kHeroClass = 0b0101'0101;    // 85
constexpr uint kBodyClass = 0b0101'0110;    // 86: hair, skin and leather
constexpr uint kWetClass = 0b1000'0101;     // 133: glass, blood and dripping wax
/// The other two hold the shadow receiver type.
constexpr uint kClassBits = kCandleClass | kHeroClass | kBodyClass | kWetClass;

// The numbers' bits let one test pick several classes.
constexpr Stencil kAllButBodies{.compare = VK_COMPARE_OP_EQUAL, .reference = 0, .compareMask = 0b0000'0010};
constexpr Stencil kOnlyBodies{.compare = VK_COMPARE_OP_EQUAL, .reference = kBodyClass, .compareMask = kClassBits};
constexpr Stencil kCandlesAndWet{.compare = VK_COMPARE_OP_EQUAL, .reference = kWetClass, .compareMask = 0b0100'0001};
constexpr Stencil kPlainAndWet{.compare = VK_COMPARE_OP_EQUAL, .reference = kWetClass, .compareMask = 0b0001'0000};
/// What lies over a character or a candle leaves its class alone, since lighting still needs it.
constexpr Stencil kMarkWet{.compare = VK_COMPARE_OP_EQUAL,
                           .reference = kWetClass,
                           .compareMask = kPlainAndWet.compareMask,
                           .onPass = VK_STENCIL_OP_REPLACE,
                           .writeMask = kClassBits};

/// What tells blood from a painted decal, and dripping wax from a candle.
inline bool isWet(const Material& material) {
    return material.roughness <= 0.2F && (material.metallic == 0 || material.surface == SurfaceKind::wax);
}

/// An unlit material is of no special kind.
inline SurfaceKind surfaceOf(const SceneLayout& scene, const Batch& batch) {
    return (batch.features & kFeatureUnlit) != 0 ? SurfaceKind::standard
                                                 : scene.scene->data().materials[batch.material].surface;
}

}  // namespace farframe::render::classic
