#include "render/scene/builtin/hall/masonry.h"

namespace farframe::render::builtin::hall {
namespace {

/// One bay of a four-part vault: two pointed tunnels that cross. It springs from y = 0.
class CrossVault {
public:
    CrossVault(float halfSpan, float rise, int segments)
        : half_(halfSpan, kBay / 2), rise_(rise), arch_(pointedArch(halfSpan, rise, segments)) {
        arch_.resize(segments + 1);
    }

    /// A line on the webs from the corner at (-X, -Z) up to a ridge. `end` is a share of the half bay.
    Path line(vec2 end) const {
        Path path;
        for (const vec2 point : arch_) {
            const vec2 plan = mix(end, vec2(-1), -point.x / half_.x) * half_;
            path.emplace_back(plan.x, point.y, plan.y);
        }
        return path;
    }

    Shape ribTo(vec2 end, float width) const {
        const Path path = line(end);
        return rib(path, cross(path.back() - path.front(), kY), width);
    }

    /// The masonry between the ribs, its courses level.
    Shape webs() const {
        const auto web = [&](vec2 from, vec2 to, int courseAxis) {
            const Path left = line(from), right = line(to);
            std::vector<Path> courses(left.size());
            for (size_t i = 0; i < left.size(); ++i) courses[i] = {left[i], right[i]};
            return loft(courses).edited([&](ShapeVertex& corner) { corner.uv.x = corner.position[courseAxis]; });
        };
        return inAllCorners(web({0, 0}, {0, -1}, 2) + web({-1, 0}, {0, 0}, 0));
    }

    /// The ribs that every bay has. It shares its transverse arches with its neighbours, and has the one at -Z.
    Shape mainRibs(float width) const {
        return inAllCorners(ribTo({0, 0}, width)) + ribTo({0, -1}, 1.3F * width).paired();
    }

    /// Ridge ribs, wall ribs and tiercerons, which make a star.
    Shape starRibs(float width) const {
        return inAllCorners(ribTo({-0.5, 0}, width) + ribTo({-1, 0}, width)) +
               rib({{-half_.x, rise_, 0}, {half_.x, rise_, 0}}, kZ, width) +
               rib({{0, rise_, half_.y}, {0, rise_, -half_.y}}, kX, width);
    }

    /// A rosette that hangs where ribs meet, at a share of the way across.
    Shape boss(float across, float radius) const {
        const Shape rosette =
            ellipsoid({0, -0.3, 0}, {0.45, 0.4, 0.45}, 6) + ellipsoid({0, 0, 0.6}, {0.36, 0.4, 0.45}, 5).around(6);
        return rosette.scaled(radius).moved({across * half_.x, rise_ - 0.17F, 0});
    }

private:
    static Shape inAllCorners(const Shape& corner) { return corner.paired().around(2); }

    vec2 half_;
    float rise_;
    Outline arch_;  // the left half
};

}  // namespace

void addVaults(Site& site) {
    auto& [gltf, palette, candles] = site;
    const CrossVault nave(kArcadeX - kWall / 2, 4.7, 8);
    const uint naveWebs = gltf.addMesh("nave vault", {{palette.ashlar, nave.webs().tinted({0.95, 0.85, 0.75})}});
    const uint naveRibs =
        gltf.addMesh("nave ribs", {{palette.stone, nave.mainRibs(0.24) + nave.starRibs(0.16)},
                                   {palette.gold, nave.boss(0, 0.36) + nave.boss(0.5, 0.2).paired()}});

    const float aisleHalfSpan = (kAisleWallX - kArcadeX - kWall / 2) / 2;
    const CrossVault aisle(aisleHalfSpan, 2.75, 6);
    const uint aisleVault =
        gltf.addMesh("aisle vault", {{palette.ashlar, aisle.webs()}, {palette.stone, aisle.mainRibs(0.17)}});

    for (int bay = 0; bay < kBays; ++bay) {
        for (const uint mesh : {naveWebs, naveRibs}) gltf.place(mesh, at({0, kVaultSpring, bayCenter(bay)}));
        for (const float side : {-1.0F, 1.0F}) {
            gltf.place(aisleVault, at({side * (kAisleWallX - aisleHalfSpan), kArcadeSpring, bayCenter(bay)}));
        }
    }
}

}  // namespace farframe::render::builtin::hall
