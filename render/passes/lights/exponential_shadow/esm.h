#pragma once

#include "render/passes/geometry/instances/scene_update.h"
#include "render/passes/lights/sun/sunlight.h"

namespace farframe::render {

/// The sun's shadow, soft for the price of one lookup. Shaders read it through esm.glsl.
struct ExponentialShadow {
    std::optional<Image> map;  // unset: the sun reaches everywhere
    std::optional<Buffer> constants;

    void bind(Pass& pass) const {
        pass.constant("kHasEsm", map.has_value()).read("esmMap", map, kBilinear).read("Esm", constants);
    }
};

/// The passes `shadow_map` and `esm`. They run only when the sun, the covered area or a caster has moved.
ExponentialShadow exponentialShadow(const Frame& frame, const SceneBuffers& scene, const Sunlight& sunlight);

}  // namespace farframe::render
