#include "render/scene/builtin/hall/hall.h"

#include "render/scene/builtin/hall/plan.h"

namespace farframe::render::builtin {
namespace hall {
namespace {

void addCameras(GltfWriter& gltf) {
    gltf.addCamera("nave", {1.1, 1.6, 18.6}, {0.3, 2.5, 12.6}, 62);
    gltf.addCamera("figure", kFigureFoot + vec3(-0.55, 1.5, 1.7), kFigureFoot + vec3(-0.1, 1.25, 0), 42);
    gltf.addCamera("pool", kPoolCenter + vec3(-1.3, 1.6, 2.3), kPoolCenter + vec3(0.2, 0.55, 0), 50);
    gltf.addCamera("altar", {-1.6, 1.6, 8.2}, {0, 2.3, 2}, 55);
    gltf.addCamera("vault", {0, 1.6, 17}, {0, 10, 10}, 75);
    gltf.addCamera("aisle", {-4.9, 1.7, 20.6}, {-6.1, 1.1, 16}, 60);
    gltf.addCamera("gallery", {2.6, 8.2, 2}, {-0.5, 2, 12}, 60);
    gltf.addCamera("library", {8.9, 1.6, 7.9}, {11, 1.1, 4.6}, 60);
}

}  // namespace
}  // namespace hall

std::vector<std::byte> buildHall() {
    hall::Site site;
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
    return site.gltf.finish("hall", {});
}

}  // namespace farframe::render::builtin
