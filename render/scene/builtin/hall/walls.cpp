#include "render/scene/builtin/hall/masonry.h"

namespace farframe::render::builtin::hall {
namespace {

constexpr float kHalfBay = kBay / 2;
constexpr float kOuterX = kAisleWallX + kWall;
constexpr vec3 kWallFace{0, 0, kWall / 2};
constexpr Opening kArchway{.halfWidth = 1.9, .sill = kArcadeSpring, .spring = kArcadeSpring, .rise = 2.4};
constexpr Opening kClerestoryWindow{.halfWidth = 1.25, .sill = 8.5, .spring = 11.1};
constexpr Opening kAisleWindow{.halfWidth = 1.2, .sill = 1.9, .spring = 4.6};
constexpr Opening kGreatWindow{.halfWidth = 2.5, .sill = 3.9, .spring = 8.9};
constexpr Opening kSideDoor{.halfWidth = 0.75, .sill = 0, .spring = 1.9};
constexpr Opening kPortal{.halfWidth = 1.4, .sill = 0, .spring = 2.8};

/// A wall of one bay, `x` from the nave's axis, facing it.
Placement facingNave(float x, int bay) {
    return at({x, 0, bayCenter(bay)}, x < 0 ? 90 : -90);
}

/// The arcade, the triforium and the clerestory, one above the other.
void addNaveWalls(Site& site) {
    auto& [gltf, palette, candles] = site;
    constexpr float kTriforium = 6.95, kClerestory = 8.35;
    const uint wall = gltf.addMesh(
        "nave wall", {{palette.ashlar, piercedWall(kHalfBay, kArcadeSpring, kTriforium, kArchway) +
                                           piercedWall(kHalfBay, kTriforium, kNaveTop, kClerestoryWindow)}});
    const Shape roll = tube(kArchway.outline(8), {0.085});
    const Shape archivolts = rib(kArchway.outline(8), kZ, 0.26) + roll.moved(kWallFace) + roll.moved(-kWallFace);
    const Shape triforium = stringCourse(kHalfBay, kTriforium) + stringCourse(kHalfBay, kClerestory) +
                            blindArcade(1.8, 6, 1.15).moved(kY * kTriforium);
    const Shape recess = block({-1.8, kTriforium, 0}, {1.8, kClerestory - 0.1F, 0.01}).tinted({0.42, 0.3, 0.27});
    const uint mouldings =
        gltf.addMesh("nave mouldings", {{palette.stone, archivolts + (triforium + recess).moved(kWallFace)}});
    const uint window = gltf.addMesh("clerestory window", tracedWindow(palette, kClerestoryWindow, 2));
    for (int bay = 0; bay < kBays; ++bay) {
        for (const float x : {-kArcadeX, kArcadeX}) {
            for (const uint mesh : {wall, mouldings, window}) gltf.place(mesh, facingNave(x, bay));
        }
    }
}

Shape doorway(const Opening& opening) {
    return rib(opening.outline(6), kZ, 0.16) + tube(opening.outline(6), {0.09}).moved(kWallFace);
}

void addAisleWalls(Site& site) {
    auto& [gltf, palette, candles] = site;
    const auto wall = [&](const char* name, const Shape& shape) {
        return site.gltf.addMesh(name, {{site.palette.ashlar, shape}});
    };
    const uint windowWall = wall("window wall", piercedWall(kHalfBay, 0, kAisleTop, kAisleWindow));
    const uint doorWall = wall("door wall", piercedWall(kHalfBay, 0, kAisleTop, kSideDoor));
    const uint blankWall =
        wall("blank wall", block(-kWallFace - kX * kHalfBay, kWallFace + vec3(kHalfBay, kAisleTop, 0)));
    const uint window = gltf.addMesh("aisle window", tracedWindow(palette, kAisleWindow, 2));
    const uint door = gltf.addMesh("doorway", {{palette.stone, doorway(kSideDoor)}});
    const uint dado = gltf.addMesh(
        "dado", {{palette.stone, (blindArcade(1.9, 5, 1.6) + stringCourse(kHalfBay, 1.85)).moved(kWallFace)}});

    constexpr float kMiddle = kAisleWallX + kWall / 2;
    for (int bay = 0; bay < kBays; ++bay) {
        for (const uint mesh : {windowWall, window, dado}) gltf.place(mesh, facingNave(-kMiddle, bay));
        const bool opensToRoom = bay > 0 && bay < kBays - 1;
        gltf.place(opensToRoom ? doorWall : blankWall, facingNave(kMiddle, bay));
        gltf.place(opensToRoom ? door : dado, facingNave(kMiddle, bay));
    }
}

void addEndWalls(Site& site) {
    auto& [gltf, palette, candles] = site;
    const Placement altarEnd = at(-kWallFace), entranceEnd = at(kZ * kLength + kWallFace, 180);
    const float half = kArcadeX + kWall / 2;
    const uint aisleEnd = gltf.addMesh(
        "aisle end wall", {{palette.ashlar, block(kX * half - kWallFace, vec3(kOuterX, kAisleTop, 0) + kWallFace)}});
    for (const Placement& end : {altarEnd, entranceEnd}) {
        gltf.place(aisleEnd, end);
        gltf.place(aisleEnd, end * at(vec3(0), 180));
    }
    gltf.place("altar wall", {{palette.ashlar, piercedWall(half, 0, kNaveTop, kGreatWindow)}}, altarEnd);
    gltf.place("great window", tracedWindow(palette, kGreatWindow, 4), altarEnd);

    constexpr Opening kWestWindow{.halfWidth = 2, .sill = 6.4, .spring = 9.4};
    gltf.place("entrance wall",
               {{palette.ashlar, piercedWall(half, 0, 5.6, kPortal) + piercedWall(half, 5.6, kNaveTop, kWestWindow)}},
               entranceEnd);
    gltf.place("entrance window", tracedWindow(palette, kWestWindow, 4), entranceEnd);
    const Shape planks = bevelledBlock({-1.5, 0, -0.25}, {-1.2, 5.1, -0.1}, 0.012).repeated(10, kX * 0.3F);
    const Shape straps = block({0.05, 0.6, -0.1}, {1.4, 0.7, -0.085}).repeated(4, kY * 0.95F) +
                         torus(0.1, 0.015, 10).turned(90, kX).moved({0.22, 1.2, -0.08});
    gltf.place("portal",
               {{palette.stone, doorway(kPortal) + stringCourse(half, 5.8).moved(kWallFace)},
                {palette.oak, planks.mapped([](vec3 p) { return vec2(p.y, p.x); })},
                {palette.iron, straps.paired()}},
               entranceEnd);
}

/// Slabs over the vaults, so that no light finds a way in.
void addRoofs(Site& site) {
    const auto slab = [&](const char* name, float left, float right, float bottom) {
        const Shape shape = block({left, bottom, -kWall}, {right, bottom + kWall, kLength + kWall});
        site.gltf.place(name, {{site.palette.ashlar, shape}});
    };
    const float naveEdge = kArcadeX + kWall / 2;
    slab("nave roof", -naveEdge, naveEdge, kNaveTop);
    slab("aisle roof", -kOuterX, -naveEdge, kAisleTop);
    slab("aisle roof", naveEdge, kOuterX, kAisleTop);
}

}  // namespace

void addWalls(Site& site) {
    addNaveWalls(site);
    addAisleWalls(site);
    addEndWalls(site);
    addRoofs(site);
}

}  // namespace farframe::render::builtin::hall
