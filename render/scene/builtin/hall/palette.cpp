#include "render/scene/builtin/hall/palette.h"

#include "render/scene/builtin/hall/artwork.h"
#include "render/scene/builtin/kit/patterns.h"

namespace farframe::render::builtin::hall {
namespace {

Extras surfaceKind(const char* kind, double subsurface = 0) {
    return {{"farframe_surface", kind}, {"farframe_subsurface", subsurface}};
}

void addSolidMaterials(GltfWriter& gltf, Palette& palette) {
    const auto relief = [&](const char* name, int size, float tileSize, const Pattern& pattern,
                            MaterialSpec spec = {}) {
        spec.name = name;
        spec.maps = gltf.addMaps(name, paintRelief(size, tileSize, pattern));
        return gltf.addMaterial(spec);
    };
    palette.ashlar = relief("ashlar", 512, 2.25, patterns::ashlar);
    palette.stone = relief("dressed stone", 256, 1.35, patterns::dressedStone);
    palette.flagstones = relief("flagstones", 512, 2.25, patterns::flagstones);
    palette.mosaic = relief("mosaic", 128, 0.6, patterns::mosaic);
    palette.oak = relief("oak", 256, 0.9, patterns::oak);
    palette.cloth = relief("cloth", 128, 0.16, patterns::weave, {.doubleSided = true});
    palette.leather = relief("leather", 128, 0.2, patterns::hide, {.extras = surfaceKind("leather")});

    const Maps hammered = gltf.addMaps("hammered metal", paintRelief(128, 0.25, patterns::hammeredMetal));
    palette.iron = gltf.addMaterial({"iron", hammered, rgb(0x66625F), 1, 0.65});
    palette.brass = gltf.addMaterial({"brass", hammered, rgb(0xE0B872), 1, 0.48});
    palette.gold = gltf.addMaterial({"gold", hammered, rgb(0xFFD67F), 1, 0.4});

    palette.plain = gltf.addMaterial({.name = "plain", .roughness = 0.7});
    palette.skin = gltf.addMaterial({.name = "skin", .roughness = 0.52, .extras = surfaceKind("skin", 0.6)});
    palette.wax =
        gltf.addMaterial({.name = "wax", .color = rgb(0xEEDDB4), .roughness = 0.4, .extras = surfaceKind("wax", 0.9)});
    palette.drippingWax = gltf.addMaterial(
        {.name = "dripping wax", .color = rgb(0xF2E2B8), .roughness = 0.18, .extras = surfaceKind("wax", 1)});
    palette.flame = gltf.addMaterial({.name = "flame", .color = vec3(0), .emissive = {14, 6.5, 1.8}});
    palette.coals = gltf.addMaterial({.name = "coals",
                                      .maps = gltf.addMaps("coals", paintColor({128, 128}, artwork::coals)),
                                      .color = vec3(0.04),
                                      .emissive = vec3(5)});
}

void addPaintedMaterials(GltfWriter& gltf, Palette& palette) {
    const auto painted = [&](const char* name, ivec2 size, const Pattern& pattern, MaterialSpec spec) {
        spec.name = name;
        spec.maps = gltf.addMaps(name, paintColor(size, pattern));
        return gltf.addMaterial(spec);
    };
    const MaterialSpec cutOut{.alphaMode = "MASK", .doubleSided = true};
    palette.rug = painted("rug", {256, 512}, artwork::rug, cutOut);
    palette.banner = painted("banner", {128, 256}, artwork::banner, cutOut);
    palette.hair =
        painted("hair", {128, 128}, artwork::hair,
                {.roughness = 0.45, .alphaMode = "MASK", .doubleSided = true, .extras = surfaceKind("hair", 0.3)});

    // Old glass is full of bubbles, which scatter daylight: hence the glow.
    const MaterialSpec stained{
        .roughness = 0.08, .emissive = vec3(0.6), .doubleSided = true, .transmission = 1, .thickness = 0.01};
    palette.lancetGlass = painted("lancet glass", {256, 512}, artwork::lancetGlass, stained);
    palette.roseGlass = painted("rose glass", {256, 256}, artwork::roseGlass, stained);

    palette.stain = painted("stain", {128, 128}, artwork::stain, {.roughness = 0.25, .alphaMode = "BLEND"});
    palette.blood = painted("blood", {128, 128}, artwork::blood, {.roughness = 0.15, .alphaMode = "BLEND"});
    palette.inlay =
        painted("inlay", {256, 256}, artwork::inlay, {.metallic = 1, .roughness = 0.4, .alphaMode = "BLEND"});
}

}  // namespace

Palette addPalette(GltfWriter& gltf) {
    Palette palette{};
    addSolidMaterials(gltf, palette);
    addPaintedMaterials(gltf, palette);
    palette.glassware = gltf.addMaterial({.name = "glassware",
                                          .roughness = 0.05,
                                          .transmission = 1,
                                          .thickness = 0.04,
                                          .attenuationColor = {0.85, 0.95, 0.9}});
    palette.water = gltf.addMaterial({.name = "water",
                                      .roughness = 0.04,
                                      .transmission = 1,
                                      .ior = 1.33,
                                      .thickness = 0.3,
                                      .attenuationColor = {0.55, 0.82, 0.8},
                                      .extras = surfaceKind("water")});
    return palette;
}

}  // namespace farframe::render::builtin::hall
