#include "render/scene/builtin/hall/hall.h"

#include "render/scene/builtin/hall/plan.h"

namespace farframe::render::builtin {
namespace hall {
namespace {

void addCameras(GltfWriter& gltf) {
    gltf.addCamera("nave", {0.35, 1.5, 21.5}, {0.14, 1.9, 18.7}, 60);
    gltf.addCamera("figure", kFigureFoot + vec3(0.35, 1.5, 1.8), kFigureFoot + vec3(0, 1.22, 0), 44);
    gltf.addCamera("pool", kPoolCenter + vec3(1.3, 1.7, 2.4), kPoolCenter + vec3(-0.2, 0.6, 0), 50);
    gltf.addCamera("altar", {-0.7, 1.7, 10.6}, {0, 1.9, 2}, 55);
    gltf.addCamera("vault", {0, 1.6, 17}, {0, 10, 10}, 75);
    gltf.addCamera("aisle", {-2.2, 2, 14.9}, {-5.2, 0.9, 16.3}, 55);
    gltf.addCamera("gallery", {2.4, 7.2, 21.6}, {-0.8, 1.5, 14}, 60);
    gltf.addCamera("library", {8.9, 1.6, 7.9}, {11, 1.1, 4.6}, 60);
}

}  // namespace
}  // namespace hall

std::vector<std::byte> buildHall(std::span<const std::byte> lightmapPng) {
    // Less than a wall's thickness, so that no texel lies on both sides of one.
    constexpr float kMetresPerTexel = 0.4F;
    hall::Site site;
    site.gltf.addLightmap({lightmapPng.begin(), lightmapPng.end()}, {kHallLightmapSize, kMetresPerTexel},
                          {site.palette.ashlar, site.palette.flagstones});
    hall::addCameras(site.gltf);
    addFloor(site);
    addWalls(site);
    addColumns(site);
    addVaults(site);
    addChancel(site);
    addFurnishings(site);
    addPool(site);
    addSideRooms(site);
    addFigure(site);
    addRat(site);
    addLighting(site);
    return site.gltf.finish("hall", {{"farframe_set.environment.intensity", 0.6},
                                     {"farframe_set.fog.density", 0.009},
                                     {"farframe_set.fog.shafts", 1.9},
                                     {"farframe_set.lens.distortion", 0.02},
                                     {"farframe_set.lens.chromatic_aberration", 0.001}});
}

}  // namespace farframe::render::builtin
