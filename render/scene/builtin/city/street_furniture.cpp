#include "render/scene/builtin/city/catalogue.h"

namespace farframe::render::builtin::city {
namespace {

/// A rounded hull along Z, through stations of (half width, top, z) from the front back.
Shape carHull(const Path& stations, float bottom) {
    return sheet(14, 2 * (int(stations.size()) - 1), [&](float u, float v) {
        const vec3 station = along(stations, v);
        const vec2 round = polar(1, -u * kTurn);
        const vec2 squarish = round / std::pow(std::pow(round.x, 4.0F) + std::pow(round.y, 4.0F), 0.25F);
        return vec3(squarish.x * station.x, mix(bottom, station.y, squarish.y / 2 + 0.5F), station.z);
    });
}

uint addCar(GltfWriter& gltf, const Materials& materials, vec3 paint, bool moving) {
    const Shape body = carHull({{0, 0.62, 2.16},
                                {0.7, 0.72, 2.1},
                                {0.86, 0.84, 1.6},
                                {0.89, 0.95, 0.6},
                                {0.89, 0.97, -0.8},
                                {0.86, 0.97, -1.7},
                                {0.74, 0.9, -2.08},
                                {0, 0.75, -2.14}},
                               0.2);
    const Shape glass = carHull(
        {{0.7, 0.88, 1.15}, {0.74, 1.33, 0.4}, {0.75, 1.42, -0.3}, {0.73, 1.35, -1.05}, {0.68, 0.9, -1.7}}, 0.6);
    const Shape roof =
        carHull({{0, 1.33, 0.42}, {0.56, 1.38, 0.3}, {0.61, 1.445, -0.3}, {0.57, 1.39, -0.98}, {0, 1.35, -1.1}}, 1.27) +
        tube({{0.77, 0.92, -0.3}, {0.72, 1.22, -0.3}, {0.56, 1.39, -0.3}}, {0.04}, 4).paired();
    const auto onAxles = [](const Outline& profile) {
        return lathe(profile, 12).turned(-90, kZ).moved({0.68, 0.33, -1.3}).repeated(2, kZ * 2.65F).paired();
    };
    const Shape tyres = onAxles({{0.33, 0}, {0.33, 0.19}, {0.29, 0.23}, {0.2, 0.22}}).tinted(vec3(0.015));
    const Shape hubs = onAxles({{0.2, 0.22}, {0, 0.245}}).tinted(vec3(0.5));
    const Shape headLamps = ellipsoid({0.55, 0.6, 2.08}, {0.16, 0.07, 0.07}, 6).paired();
    const Shape tailLamps = ellipsoid({0.56, 0.74, -2.07}, {0.18, 0.06, 0.06}, 6).paired();

    const Shape shell = (body + roof).tinted(paint) + glass.tinted(vec3(0.012)) + hubs;
    if (!moving) {
        return gltf.addMesh("parked car", {{materials.gloss, shell + headLamps + tailLamps.tinted(rgb(0x901010))},
                                           {materials.matte, tyres}});
    }
    return gltf.addMesh("car", {{materials.gloss, shell},
                                {materials.matte, tyres},
                                {materials.lamp, headLamps},
                                {materials.tailLight, tailLamps}});
}

uint addTree(GltfWriter& gltf, const Materials& materials, int seed) {
    constexpr int kBoughs = 9, kLeavesPerBough = 170;
    Dice dice(seed);
    Shape wood = tube({vec3(0), {0.03, 1.5, 0}, {0, 3, 0.04}, {0, 5, 0}}, {0.17, 0.13, 0.11, 0.03}, 7), leaves;
    for (int bough = 0; bough < kBoughs; ++bough) {
        const float rise = float(bough) / (kBoughs - 1);
        const vec3 fork = kY * (2.4F + 2 * rise), tip = onRing(1.4F - rise * rise, 0.382F * bough, 3.9F + 2.3F * rise);
        wood += tube({fork, mix(fork, tip, 0.5F) - kY * 0.15F, tip}, {0.06, 0.015}, 4);
        for (int i = 0; i < kLeavesPerBough; ++i) {
            const vec3 center = tip + normalize(dice.within(vec3(1))) * dice.between(0.3, 0.95);
            const vec3 midrib = normalize(dice.within({1, 0.6, 1})) * 0.2F;
            const vec3 across = normalize(cross(midrib, kY + dice.within(vec3(0.8)))) * 0.11F;
            Shape leaf;
            leaf.addQuad(center - midrib, center - across, center + midrib, center + across);
            leaves += leaf.tinted(blend(rgb(0x3A6428), rgb(0x94A83C), dice.between(0, 1)));
        }
    }
    wood += block({-0.6, 0, -0.6}, {0.6, 0.03, 0.6});
    return gltf.addMesh("tree", {{materials.matte, wood.tinted(rgb(0x483A30))}, {materials.leaves, leaves}});
}

uint addStreetLamp(GltfWriter& gltf, const Materials& materials) {
    const Shape post =
        lathe({{0.17, 0}, {0.15, 0.7}, {0.08, 0.9}, {0.1, 1}, {0.065, 1.1}, {0.05, 5}}, 8) +
        tube(spline({kY * 5.0F, {0, 5.7, 0.2}, {0, 5.9, 0.8}, kLampHead + kY * 0.3F}, 3), {0.045, 0.03}) +
        lathe({{0, 0.1}, {0.34, 0.08}, {0.12, 0.26}, {0, 0.36}}, 10).moved(kLampHead);
    return gltf.addMesh("street lamp", {{materials.iron, post},
                                        {materials.lamp, ellipsoid(kLampHead + kY * 0.06F, {0.18, 0.14, 0.18})}});
}

}  // namespace

StreetFurniture addStreetFurniture(GltfWriter& gltf, const Materials& materials) {
    StreetFurniture furniture;
    for (const uint paint : {0xA82020, 0xD8D8D4, 0x284878, 0x30343A, 0xE0B030, 0x3E6A58}) {
        furniture.parkedCars.push_back(addCar(gltf, materials, rgb(paint), false));
        furniture.movingCars.push_back(addCar(gltf, materials, rgb(paint), true));
    }
    for (int seed = 0; seed < 3; ++seed) furniture.trees.push_back(addTree(gltf, materials, seed));
    furniture.lamp = addStreetLamp(gltf, materials);

    const Shape slats = block({-0.9, 0.42, -0.2}, {0.9, 0.46, -0.08}).repeated(3, kZ * 0.15F) +
                        block({-0.9, 0.56, -0.26}, {0.9, 0.68, -0.22}).repeated(2, {0, 0.16, -0.03});
    const Shape legs = tube({{0.75, 0, 0.22}, {0.75, 0.4, 0.18}, {0.75, 0.4, -0.24}, {0.75, 0.86, -0.32}}, {0.025}, 4) +
                       tube({{0.75, 0, -0.3}, {0.75, 0.4, -0.22}}, {0.025}, 4);
    furniture.bench =
        gltf.addMesh("bench", {{materials.matte, slats.tinted(rgb(0x7A5634))}, {materials.iron, legs.paired()}});
    furniture.bollard = gltf.addMesh(
        "bollard",
        {{materials.iron, lathe({{0.1, 0}, {0.07, 0.15}, {0.06, 0.75}, {0.09, 0.82}, {0.06, 0.92}, {0, 0.95}}, 8)}});
    return furniture;
}

}  // namespace farframe::render::builtin::city
