#include <algorithm>

#include "render/scene/builtin/hall/plan.h"

namespace farframe::render::builtin::hall {
namespace {

/// The bay of the sunny aisle whose floor has a shadow painted in, and the cross that seems to cast it.
constexpr int kBakedBay = 3;
constexpr vec3 kCrossFoot{-5.15, 0, bayCenter(kBakedBay) + 0.1F};
constexpr std::array<Bounds, 3> kCrossBlocks{{{{-0.2, 0, -0.2}, {0.2, 0.3, 0.2}},
                                              {{-0.07, 0.3, -0.08}, {0.07, 1.45, 0.08}},
                                              {{-0.065, 0.98, -0.36}, {0.065, 1.14, 0.36}}}};

/// Dirt in broad patches, which hides the texture's repeats.
vec3 grime(vec3 point) {
    return vec3(0.86F + 0.16F * clouds(vec2(point.x, point.z) / 23.0F));
}

/// The slab test of Kay and Kajiya (1986), for a ray toward the sun.
bool shades(const Bounds& box, vec3 point) {
    const vec3 a = (box.min - point) / kTowardSun, b = (box.max - point) / kTowardSun;
    const vec3 enter = min(a, b), leave = max(a, b);
    return std::max({enter.x, enter.y, enter.z, 0.0F}) < std::min({leave.x, leave.y, leave.z});
}

vec3 bakedShadow(vec3 point) {
    constexpr int kTaps = 8;
    float shaded = 0;
    for (int tap = 0; tap < kTaps; ++tap) {
        const vec3 from = point - kCrossFoot + onRing(0.03, float(tap) / kTaps);
        if (std::ranges::any_of(kCrossBlocks, [&](const Bounds& box) { return shades(box, from); })) ++shaded;
    }
    return vec3(1 - 0.85F * shaded / kTaps);
}

/// A floor that is fine only between `detailMin` and `detailMax`, with no T-junction.
Shape gradedGround(vec2 min, vec2 max, vec2 detailMin, vec2 detailMax, int cells) {
    const auto graded = [&](int axis, float t) {
        const float share = (t * float(cells + 2) - 1) / float(cells);
        return t == 0 ? min[axis] : (t == 1 ? max[axis] : mix(detailMin[axis], detailMax[axis], share));
    };
    return sheet(cells + 2, cells + 2, [&](float u, float v) { return vec3(graded(0, u), 0, graded(1, 1 - v)); })
        .boxMapped();
}

/// The carved cross casts no shadow itself. The floor has it painted in, and a hidden stand-in shades the rest.
void addBakedBay(Site& site, vec2 min, vec2 max) {
    auto& [gltf, palette, candles] = site;
    const vec2 foot(kCrossFoot.x, kCrossFoot.z);
    const Shape floor = gradedGround(min, max, foot - 0.3F, foot + vec2(2.13, 0.8), 36);
    gltf.place("baked floor", {{palette.flagstones, floor.painted(grime).painted(bakedShadow)}}, {},
               {{"farframe_shadow_role", "baked"}});

    Shape carved, standIn;
    for (const Bounds& box : kCrossBlocks) {
        carved += bevelledBlock(box.min, box.max, 0.02);
        standIn += block(box.min, box.max);
    }
    gltf.place("stone cross", {{palette.stone, carved}}, at(kCrossFoot),
               {{"farframe_shadows", false}, {"farframe_shadow_role", "baked"}});
    gltf.place("stone cross stand-in", {{palette.plain, standIn}}, at(kCrossFoot),
               {{"farframe_shadow_role", "hidden_caster"}});
    const Shape cushion = bevelledBlock({-0.14, 0, -0.25}, {0.14, 0.09, 0.25}, 0.025).tinted(rgb(0xA03038));
    gltf.place("kneeler", {{palette.cloth, cushion}}, at(kCrossFoot + vec3(0.85, 0, 0.3), 8));
}

void addDecals(Site& site) {
    const auto square = [&](const char* name, uint material) {
        const Shape shape = ground({-1, -1}, {1, 1}).mapped([](vec3 p) { return vec2(p.x, p.z) / 2.0F + 0.5F; });
        return site.gltf.addMesh(name, {{material, shape}});
    };
    const auto project = [&](uint mesh, vec3 position, float yaw, float radius) {
        site.gltf.place(mesh, at(position + kY * 0.003F, yaw, radius), {{"farframe_decal", 0.08 / radius}});
    };
    project(square("inlay", site.palette.inlay), kPoolCenter, 0, 1.95);
    const uint stain = square("stain", site.palette.stain), blood = square("blood", site.palette.blood);
    project(stain, kPoolCenter + vec3(1.3, 0, 1.1), 0, 1.1);
    project(stain, kBrazierFoot, 70, 1);
    project(stain, {-6.6, 0, 11}, 160, 1.4);
    project(stain, {10.5, 0, 18}, 40, 1.6);
    project(blood, {-0.3, 0, 17.9}, 0, 0.7);
    project(blood, {0.9, 0, 18.3}, 110, 0.4);
    project(blood, {2.4, 0, 18}, 230, 0.3);
}

}  // namespace

void addFloor(Site& site) {
    auto& [gltf, palette, candles] = site;
    const std::array edges{-kAisleWallX - kWall, -3.0F, 3.0F, kRoomWallX + kWall};
    for (int bay = 0; bay < kBays; ++bay) {
        for (size_t strip = 0; strip + 1 < edges.size(); ++strip) {
            const vec2 min(edges[strip], bay == 0 ? -kWall : bay * kBay);
            const vec2 max(edges[strip + 1], bay == kBays - 1 ? kLength + kWall : (bay + 1) * kBay);
            if (bay == kBakedBay && strip == 0) {
                addBakedBay(site, min, max);
            } else {
                gltf.place("floor", {{palette.flagstones, ground(min, max, {4, 3}).painted(grime)}}, {},
                           {{"farframe_shadow_role", "background"}});
            }
        }
    }
    // It has no top, which would be shaded in vain under every pixel of the floor.
    Shape foundation = block({edges.front(), -kWall, -kWall}, {edges.back(), 0, kLength + kWall});
    std::erase_if(foundation.corners, [](const ShapeVertex& corner) { return corner.normal.y > 0.5F; });
    gltf.place("foundation", {{palette.ashlar, foundation}});
    addDecals(site);
}

}  // namespace farframe::render::builtin::hall
