#include "render/scene/builtin/hall/plan.h"
#include "render/scene/builtin/hall/vessels.h"

namespace farframe::render::builtin::hall {
namespace {

constexpr float kRoomHeight = 3.8, kRoomDoorX = kAisleWallX + kWall;
constexpr float kTableHeight = 0.8;

void addRoomShells(Site& site) {
    auto& [gltf, palette, candles] = site;
    const float outer = kRoomWallX + kWall;
    const uint partition =
        gltf.addMesh("partition", {{palette.ashlar, block({kRoomDoorX, 0, 0}, {kRoomWallX, kRoomHeight, kWall})}});
    for (const float z : {-kWall, 2 * kBay - kWall / 2, 3 * kBay - kWall / 2, kLength})
        gltf.place(partition, at(kZ * z));
    gltf.place("back wall", {{palette.ashlar, block({kRoomWallX, 0, -kWall}, {outer, kRoomHeight, kLength + kWall})}});
    gltf.place("ceiling", {{palette.ashlar,
                            block({kRoomDoorX, kRoomHeight, -kWall}, {outer, kRoomHeight + kWall, kLength + kWall})}});
    const uint beam = gltf.addMesh(
        "beam", {{palette.oak, block({kRoomDoorX, kRoomHeight - 0.28F, -0.11}, {kRoomWallX, kRoomHeight, 0.11})}});
    for (int i = 0; i < 3 * kBays; ++i) gltf.place(beam, at(kZ * (float(i) + 0.5F) * kBay / 3.0F));
}

uint addTableMesh(Site& site) {
    const Shape leg = lathe({{0.04, 0}, {0.035, 0.3}, {0.065, 0.5}, {0.04, 0.6}, {0.055, 0.75}}, 6);
    const Shape table = bevelledBlock({-1, kTableHeight - 0.06F, -0.45}, {1, kTableHeight, 0.45}, 0.012) +
                        leg.moved({0.85, 0, 0.33}).paired().around(2);
    return site.gltf.addMesh("table", {{site.palette.oak, table}});
}

uint addBookcaseMesh(Site& site) {
    constexpr std::array kBindings{rgb(0x7A2A22), rgb(0x2F4A38), rgb(0x8A6238), rgb(0x2C3658), rgb(0xB8A47C)};
    const Shape frame = block({0.8, 0, 0}, {0.86, 2.5, 0.36}).paired() + block({-0.8, 0, 0}, {0.8, 2.5, 0.02}) +
                        block({-0.8, 0.1, 0}, {0.8, 0.14, 0.34}).repeated(6, kY * 0.46F);
    Shape books;
    Dice dice(7);
    for (int shelf = 0; shelf < 5; ++shelf) {
        const float y = 0.14F + 0.46F * shelf;
        for (int slot = 0; slot < 16; ++slot) {
            if (dice.chance(0.15)) continue;
            const float x = -0.79F + 0.098F * slot;
            const vec3 size{dice.between(0.07, 0.095), dice.between(0.24, 0.38), dice.between(0.22, 0.3)};
            books += block({x, y, 0}, vec3(x, y, 0) + size).tinted(dice.pick(kBindings));
        }
    }
    return site.gltf.addMesh("bookcase", {{site.palette.oak, frame}, {site.palette.leather, books}});
}

void addLibrary(Site& site, uint table) {
    auto& [gltf, palette, candles] = site;
    const uint bookcase = addBookcaseMesh(site);
    for (const float z : {2.0F, 3.8F, 5.6F}) gltf.place(bookcase, at({kRoomWallX, 0, z}, -90));
    for (const float x : {9.6F, 11.4F}) gltf.place(bookcase, at({x, 0, 0}));

    const Placement desk = at({10.7, 0, 5}, 80), top = desk * at(kY * kTableHeight);
    gltf.place(table, desk);
    gltf.place("open book", {{palette.plain, openPages()}}, top * at({-0.4, 0, -0.1}, 10, 1.3));
    const Shape ring = torus(0.2, 0.008, 16, 4);
    const Shape armillary =
        (ring.turned(90, kX).around(3) + ring + ellipsoid(vec3(0), vec3(0.05))).turned(23, kZ).moved(kY * 0.36F) +
        lathe({{0.1, 0}, {0.02, 0.04}, {0.015, 0.17}}, 8);
    gltf.place("armillary sphere", {{palette.brass, armillary}}, top * at({0.65, 0, 0.1}));
    gltf.place("flask", {{palette.glassware, flask().tinted(rgb(0x90B8F0))}}, top * at({-0.8, 0, 0.25}));
    candles.addCluster(top * vec3(0.12, 0, 0.2), 0.14, 4);
    candles.addCluster({11, 0, 1.6}, 0.25, 5);
}

void addTreasury(Site& site, uint table) {
    auto& [gltf, palette, candles] = site;
    const float z = bayCenter(2);
    const Shape grille = tube({{0, 0, -0.66}, {0, 3, -0.66}}, {0.014}, 4).repeated(9, kZ * 0.165F) +
                         block({-0.01, 0.3, -0.75}, {0.01, 0.35, 0.75}).repeated(3, kY * 0.8F);
    gltf.place("grille", {{palette.iron, grille}}, at({kRoomDoorX - 0.1F, 0, z}));

    const Placement shrine = at({12.2, 0, z}, 90);
    gltf.place(table, shrine);
    const uint chalice = gltf.addMesh("chalice", {{palette.gold, goblet()}});
    for (int i = 0; i < 6; ++i)
        gltf.place(chalice, shrine * at({0.3F * i - 0.75F, kTableHeight, 0.2F * float(i % 2)}, 0, 1.4));

    Outline lid = arc({0, 0.4}, 0.3, 0, 180, 6);
    lid.insert(lid.end(), {{-0.3, 0}, {0.3, 0}, lid.front()});
    const uint chest = gltf.addMesh(
        "chest",
        {{palette.oak, prism(lid, 1)},
         {palette.brass, prism(lid, 0.07).scaled({1.03, 1.015, 1}).moved(kZ * 0.08F).repeated(3, kZ * 0.385F)}});
    gltf.place(chest, at({10, 0, z - 1.5F}, 85));
    gltf.place(chest, at({10.2, 0, z + 1.5F}, 98));
    candles.addCluster({11.2, 0, z + 0.4F}, 0.25, 5);
}

void addCellar(Site& site) {
    auto& [gltf, palette, candles] = site;
    const Shape staves =
        lathe({{0.3, 0}, {0.37, 0.25}, {0.385, 0.45}, {0.37, 0.65}, {0.3, 0.9}, {0.28, 0.87}, {0, 0.87}}, 12);
    const Shape hoops = lathe({{0.335, 0.1}, {0.352, 0.16}}, 12) + lathe({{0.352, 0.74}, {0.335, 0.8}}, 12);
    const uint barrel = gltf.addMesh(
        "barrel",
        {{palette.oak, staves.edited([](ShapeVertex& v) { v.uv = {v.uv.y, v.uv.x}; })}, {palette.iron, hoops}});
    for (int tier = 0; tier < 3; ++tier) {
        for (int i = 0; i < 5 - tier; ++i) {
            gltf.place(barrel,
                       {{kRoomWallX, 0.385F + 0.66F * tier, 15.2F + 0.78F * (i + 0.5F * tier)}, rotationOf(90, kZ)});
        }
    }
    for (const vec3 foot : {vec3(9.2, 0, 21.6), vec3(10.1, 0, 21.8), vec3(10.6, 0, 17.4)}) gltf.place(barrel, at(foot));
    candles.addCluster({10.6, 0.87, 17.4}, 0.15, 4);
}

}  // namespace

void addSideRooms(Site& site) {
    addRoomShells(site);
    const uint table = addTableMesh(site);
    addLibrary(site, table);
    addTreasury(site, table);
    addCellar(site);
}

}  // namespace farframe::render::builtin::hall
