#pragma once

#include "render/scene/builtin/kit/gltf_writer.h"
#include "render/scene/builtin/kit/solids.h"

/// The meshes that the city is assembled from, in metres. What belongs on a facade faces +Z from the plane z = 0.
namespace farframe::render::builtin::city {

constexpr float kLot = 15;  // a building's width and depth
constexpr int kWindowsAcross = 5;
constexpr float kWindowPitch = kLot / kWindowsAcross;
constexpr float kShopHeight = 4.2, kStoreyHeight = 3.2;
constexpr int kFewestStoreys = 5, kMostStoreys = 7;  // above the shops
constexpr vec3 kLampHead{0, 5.2, 1.3};

constexpr float roofHeight(int storeys) {
    return kShopHeight + kStoreyHeight * float(storeys) + 0.6F;
}

struct Materials {
    uint brick, paving, asphalt, matte, gloss, iron, rooms, leaves, lamp, tailLight;
    std::array<uint, 3> neon;
};

Materials addMaterials(GltfWriter& gltf);

/// The `rooms` texture is a row of views into rooms: first dark ones, then lit ones, then shops.
constexpr int kDarkRooms = 2, kLitRooms = 4, kShops = 2, kRooms = kDarkRooms + kLitRooms + kShops;

struct BuildingParts {
    std::vector<std::vector<uint>> bodies;   // by storeys above the fewest, then by colour
    std::vector<std::vector<uint>> windows;  // by style, then by room
    std::vector<uint> shopFronts;
    std::vector<uint> signs;
    uint cornice, waterTank;
};

BuildingParts addBuildingParts(GltfWriter& gltf, const Materials& materials);

/// Cars point toward +Z.
struct StreetFurniture {
    std::vector<uint> parkedCars, movingCars, trees;
    uint lamp, bench, bollard;
};

StreetFurniture addStreetFurniture(GltfWriter& gltf, const Materials& materials);

}  // namespace farframe::render::builtin::city
