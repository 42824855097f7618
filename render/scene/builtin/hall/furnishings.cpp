#include "render/scene/builtin/hall/plan.h"

namespace farframe::render::builtin::hall {
namespace {

void addRug(Site& site) {
    const vec2 size(2.2, 5.8);
    const auto point = [&](float u, float v) {
        const float ruck = 0.05F * bell(v - 0.3F - 0.12F * u, 0.025) + 0.03F * bell(v - 0.72F + 0.08F * u, 0.025);
        return vec3((u - 0.5F) * size.x, 0.012F + ruck, (0.5F - v) * size.y);
    };
    const Shape rug = sheet(6, 48, point).mapped([&](vec3 p) { return vec2(p.x, p.z) / size + 0.5F; });
    site.gltf.place("rug", {{site.palette.rug, rug}}, at({0.3, 0, 8.4}, 3), {{"farframe_shadow_role", "background"}});
}

void addBanners(Site& site) {
    const vec2 size(1, 2.8);
    const auto point = [&](float u, float v) {
        return vec3(u * size.x, (v - 1) * size.y, (0.065F - 0.05F * v) * std::sin(15 * u + 2 * v));
    };
    const Shape cloth = sheet(14, 4, point).mapped([&](vec3 p) { return vec2(p.x, -p.y) / size * 0.99F + 0.005F; });
    const Shape pole = tube({kX * -0.2F, kX * 1.1F}, {0.02}) + ellipsoid(kX * 1.12F, vec3(0.05), 6) +
                       tube({{-0.2, 0.7, 0}, kX}, {0.006}, 4);
    const uint banner = site.gltf.addMesh("banner", {{site.palette.banner, cloth}, {site.palette.brass, pole}});
    for (const int line : {1, 2, 4}) {
        site.gltf.place(banner, at({-3.3, 7.6, line * kBay}));
        site.gltf.place(banner, at({3.3, 7.6, line * kBay}, 180));
    }
}

void addPews(Site& site) {
    const Outline end{{-0.28, 0},   {0.28, 0},     {0.28, 0.6},   {0.12, 0.68},
                      {0.02, 0.92}, {-0.13, 1.06}, {-0.28, 0.92}, {-0.28, 0}};
    const Shape ends =
        (prism(end, 0.06) + ellipsoid({-0.13, 1.1, 0.03}, {0.05, 0.07, 0.05}, 6)).turned(90).moved(kX * 0.75F).paired();
    const Shape boards = bevelledBlock({-0.75, 0.42, -0.24}, {0.75, 0.47, 0.2}, 0.012) +
                         bevelledBlock({-0.75, 0.55, 0.2}, {0.75, 0.7, 0.24}, 0.01).repeated(2, kY * 0.2F);
    const uint pew = site.gltf.addMesh("pew", {{site.palette.oak, ends + boards}});
    Dice dice(3);
    for (const float x : {-2.2F, 2.4F}) {
        for (const float z : {6.0F, 7.1F, 8.2F}) site.gltf.place(pew, at({x, 0, z}, dice.between(-3, 3)));
    }
}

}  // namespace

void addFurnishings(Site& site) {
    addRug(site);
    addBanners(site);
    addPews(site);
}

}  // namespace farframe::render::builtin::hall
