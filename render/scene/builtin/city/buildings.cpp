#include "render/scene/builtin/city/catalogue.h"

namespace farframe::render::builtin::city {
namespace {

constexpr vec3 kTrim = rgb(0xC4BCAC);

Shape pane(vec2 min, vec2 max, int room) {
    Shape glass;
    glass.addQuad({min, 0.03}, {max.x, min.y, 0.03}, {max, 0.03}, {min.x, max.y, 0.03});
    return glass.mapped([&](vec3 p) {
        const vec2 within = (vec2(p) - min) / (max - min) * 0.92F + 0.04F;
        return vec2((room + within.x) / kRooms, 1 - within.y);
    });
}

/// A block against the wall, symmetric about x = 0.
Shape ledge(float halfWidth, float bottom, float top, float depth) {
    return block({-halfWidth, bottom, 0}, {halfWidth, top, depth});
}

struct WindowStyle {
    float sill;
    Shape stone, iron;
};

constexpr float kWindowHalf = 0.62, kWindowHead = 2.6;

WindowStyle framedWindow(float sill) {
    return {sill,
            block({kWindowHalf, sill, 0}, {kWindowHalf + 0.15F, kWindowHead, 0.12}).paired() +
                bevelledBlock({-0.85, kWindowHead, 0}, {0.85, kWindowHead + 0.2F, 0.16}, 0.02) +
                block({0.55, sill - 0.34F, 0}, {0.7, sill - 0.12F, 0.15}).paired() +
                bevelledBlock({-0.9, sill - 0.12F, 0}, {0.9, sill, 0.24}, 0.02),
            ledge(0.03, sill, kWindowHead, 0.07) + ledge(kWindowHalf, 1.45, 1.49, 0.06).repeated(2, kY * 0.58F)};
}

Shape railing(float half, float bottom, float depth, int bars) {
    const float top = bottom + 0.95F;
    return tube({{-half, top, 0}, {-half, top, depth}, {half, top, depth}, {half, top, 0}}, {0.028}, 4) +
           tube({{-half, bottom, depth}, {-half, top, depth}}, {0.016}, 4)
               .repeated(bars, kX * (2 * half / float(bars - 1)));
}

std::array<WindowStyle, 3> windowStyles() {
    WindowStyle pedimented = framedWindow(0.85), guarded = framedWindow(0.45), balconied = framedWindow(0.2);
    pedimented.stone +=
        prism({{-0.98, 2.8}, {0.98, 2.8}, {0, 3.15}, {-0.98, 2.8}}, 0.26) + ledge(kWindowPitch / 2, 0, 0.14, 0.07);
    guarded.stone += prism({{-0.09, 2.55}, {0.09, 2.55}, {0.15, 2.92}, {-0.15, 2.92}, {-0.09, 2.55}}, 0.22);
    guarded.iron += railing(0.8, 0.45, 0.22, 9);
    balconied.stone += bevelledBlock({-1.2, 0.04, 0}, {1.2, 0.21, 0.85}, 0.03);
    balconied.iron += railing(1.15, 0.2, 0.8, 15);
    return {pedimented, guarded, balconied};
}

/// Striped canvas that slopes out over the pavement.
Shape awning(vec3 color) {
    constexpr int kStripes = 9;
    Shape canvas;
    for (int i = 0; i < kStripes; ++i) {
        const Outline side{{-1.25, 2.5}, {0, 3.2}, {0, 3.3}, {-1.3, 2.7}, {-1.3, 2.5}, {-1.25, 2.5}};
        canvas +=
            sweep(side, {kX * (0.3F * i - 1.35F), kX * (0.3F * i - 1.05F)}, -kZ).tinted(i % 2 == 0 ? color : kTrim);
    }
    return canvas;
}

std::vector<uint> addShopFronts(GltfWriter& gltf, const Materials& materials) {
    constexpr std::array kPaints{rgb(0x1F4A3C), rgb(0x7A2026), rgb(0x22345A),
                                 rgb(0x2A2624), rgb(0x9A6A24), rgb(0x3C2A44)};
    const Shape stone =
        block({1.25, 0, 0}, {kWindowPitch / 2, 3.9, 0.2}).paired() + ledge(kWindowPitch / 2, 3.9, kShopHeight, 0.32);
    const Shape joinery = ledge(1.25, 0, 0.6, 0.12) + ledge(1.25, 3.2, 3.9, 0.14) + ledge(1.25, 2.55, 2.62, 0.08) +
                          block({0.4, 0.6, 0}, {0.46, 3.2, 0.09}).paired();
    std::vector<uint> fronts;
    for (int i = 0; i < int(kPaints.size()); ++i) {
        Shape front = stone.tinted(kTrim * 0.7F) + joinery.tinted(kPaints[i]);
        if (i % 3 == 1) front += awning(kPaints[i]);
        const int room = i % 3 == 0 ? 0 : kRooms - 1 - i % kShops;
        fronts.push_back(gltf.addMesh(
            "shop front", {{materials.matte, front}, {materials.rooms, pane({-1.25, 0.6}, {1.25, 3.2}, room)}}));
    }
    return fronts;
}

/// A blade that juts from the wall, with rings and bars of neon on both sides.
uint addSign(GltfWriter& gltf, const Materials& materials, uint neon) {
    const Shape border =
        tube({{0, 0.1, 0.35}, {0, 0.1, 1.15}, {0, 2.9, 1.15}, {0, 2.9, 0.35}, {0, 0.1, 0.35}}, {0.02}, 4);
    const Shape glyphs = torus(0.22, 0.03, 10, 4).turned(90, kZ).moved({0, 0.6, 0.75}).repeated(2, kY * 1.8F) +
                         tube({{0, 1.2, 0.52}, {0, 1.8, 0.75}, {0, 1.2, 0.98}}, {0.03}, 4);
    const Shape blade = block({-0.06, 0, 0.25}, {0.06, 3, 1.25}) + ledge(0.03, 0.4, 0.46, 0.25).repeated(2, kY * 2.1F);
    return gltf.addMesh("sign", {{materials.iron, blade}, {neon, (border + glyphs).moved(kX * 0.08F).paired()}});
}

}  // namespace

BuildingParts addBuildingParts(GltfWriter& gltf, const Materials& materials) {
    BuildingParts parts;
    for (int storeys = kFewestStoreys; storeys <= kMostStoreys; ++storeys) {
        const Shape body = block({-kLot / 2, 0, -kLot / 2}, {kLot / 2, roofHeight(storeys), kLot / 2});
        std::vector<uint>& colors = parts.bodies.emplace_back();
        for (const uint color : {0xB86850, 0xDCC8A0, 0x96584A, 0xB8B4B0, 0xD09868}) {
            colors.push_back(gltf.addMesh("building", {{materials.brick, body.tinted(rgb(color))}}));
        }
    }
    for (const WindowStyle& style : windowStyles()) {
        std::vector<uint>& rooms = parts.windows.emplace_back();
        for (int room = 0; room < kDarkRooms + kLitRooms; ++room) {
            rooms.push_back(gltf.addMesh(
                "window", {{materials.matte, style.stone.tinted(kTrim) + style.iron.tinted(vec3(0.02))},
                           {materials.rooms, pane({-kWindowHalf, style.sill}, {kWindowHalf, kWindowHead}, room)}}));
        }
    }
    parts.shopFronts = addShopFronts(gltf, materials);
    for (const uint neon : materials.neon) parts.signs.push_back(addSign(gltf, materials, neon));

    const Shape dentils = block({-7.3, -0.5, 0}, {-7.05, -0.15, 0.42}).repeated(20, kX * 0.755F);
    const Shape cornice = ledge(kLot / 2, -0.15, 0.12, 0.65) + ledge(kLot / 2, -0.65, -0.15, 0.14) + dentils;
    parts.cornice = gltf.addMesh("cornice", {{materials.matte, cornice.tinted(kTrim)}});
    const Shape tank = lathe({{0, 2}, {1.5, 2}, {1.5, 4.6}, {1.65, 4.6}, {0, 5.6}}, 14) +
                       tube({{1.2, 0, 0}, {1.1, 2, 0}}, {0.08}, 4).around(6);
    parts.waterTank = gltf.addMesh("water tank", {{materials.matte, tank.tinted(rgb(0x5A4638))}});
    return parts;
}

}  // namespace farframe::render::builtin::city
