#pragma once

#include "render/scene/builtin/kit/gltf_writer.h"

namespace farframe::render::builtin::hall {

/// The hall's materials. They are few, and vertex colours vary them.
struct Palette {
    uint ashlar, stone, flagstones, mosaic, oak;
    uint iron, brass, gold;
    uint cloth, leather, skin, hair, wax, drippingWax, plain;
    uint rug, banner;
    uint flame, coals;
    uint lancetGlass, roseGlass, glassware, water;
    uint stain, blood, inlay;
};

Palette addPalette(GltfWriter& gltf);

}  // namespace farframe::render::builtin::hall
