#pragma once

#include "render/scene/builtin/hall/candles.h"
#include "render/scene/builtin/hall/palette.h"
#include "render/scene/builtin/kit/solids.h"

/// The hall, in metres. The nave runs along +Z from the altar wall at z = 0, with an aisle on each side.
/// The sun is on the -X side, and the side rooms are on the other.
namespace farframe::render::builtin::hall {

constexpr int kBays = 5;
constexpr float kBay = 4.5;
constexpr float kLength = kBays * kBay;
constexpr float kWall = 0.6;        // thickness
constexpr float kArcadeX = 4;       // the columns' axes
constexpr float kAisleWallX = 7.6;  // its inner face
constexpr float kRoomWallX = 13;    // likewise
constexpr float kArcadeSpring = 4.2;
constexpr float kAisleTop = 7.1;
constexpr float kVaultSpring = 8.8;
constexpr float kNaveTop = 13.7;
constexpr float kDaisHeight = 0.48;

constexpr vec3 kTowardSun{-1.4, 1, -0.28};
constexpr vec3 kPoolCenter{1.3, 0, 16};
constexpr vec3 kBrazierFoot{-2.6, 0, 15.1};
constexpr vec3 kFigureFoot{-0.85, 0, 17.1};
constexpr float kLoopSeconds = 12;

constexpr float bayCenter(int bay) {
    return (float(bay) + 0.5F) * kBay;
}

/// What every part of the hall is built into, and from.
struct Site {
    GltfWriter gltf;
    Palette palette = addPalette(gltf);
    Candles candles{gltf, palette};
};

void addWalls(Site& site);
void addColumns(Site& site);
void addVaults(Site& site);
void addFloor(Site& site);
void addChancel(Site& site);
void addFurnishings(Site& site);
void addLighting(Site& site);
void addPool(Site& site);
void addSideRooms(Site& site);
void addFigure(Site& site);
void addRat(Site& site);

}  // namespace farframe::render::builtin::hall
