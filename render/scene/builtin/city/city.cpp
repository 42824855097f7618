#include "render/scene/builtin/city/city.h"

#include "render/base/error.h"
#include "render/scene/builtin/city/catalogue.h"

namespace farframe::render::builtin {
namespace city {
namespace {

constexpr int kColumns = 8, kRows = 7;  // of blocks, before growth
constexpr int kMostLights = 1000, kMostGrowth = 10;
constexpr float kHalfBlock = 1.5F * kLot, kPavement = 3.6, kCarriageway = 11, kKerb = 0.14;
constexpr float kBlockPitch = 2 * (kHalfBlock + kPavement) + kCarriageway;

/// Blocks are laid like bricks, so that each street along Z ends at a facade. One such street runs through the origin.
vec3 blockCenter(int column, int row) {
    return {(float(column) + (row % 2 == 0 ? 0.5F : 0)) * kBlockPitch, 0, float(row) * kBlockPitch};
}

/// The road around a block, up to its middle line, with the pavement and the markings.
uint addRoadMesh(GltfWriter& gltf, const Materials& materials) {
    constexpr float kEdge = kHalfBlock + kPavement, kMiddle = kBlockPitch / 2;
    Shape road;
    road.addQuad({-kMiddle, 0, kMiddle}, {kMiddle, 0, kMiddle}, {kEdge, 0, kEdge}, {-kEdge, 0, kEdge});
    // Each block paints its half of the middle line, at a spacing that the next row's offset is a multiple of.
    constexpr float kDashPitch = kBlockPitch / 10;
    const Shape dashes = ground({-1.4, kMiddle - 0.07F}, {1.4, kMiddle})
                             .moved(kX * (kDashPitch / 2))
                             .repeated(4, kX * kDashPitch)
                             .paired();
    const Shape crossing =
        ground({kEdge - 4.5F, kEdge + 0.5F}, {kEdge - 1.5F, kEdge + 1}).repeated(5, kZ * 1.05F).paired();
    const Shape kerb = block({-kEdge, 0, kEdge - 0.25F}, {kEdge + 0.02F, kKerb + 0.01F, kEdge + 0.02F});
    return gltf.addMesh(
        "road", {{materials.asphalt, road.around(4).boxMapped()},
                 {materials.paving, ground(vec2(-kEdge), vec2(kEdge)).moved(kY * kKerb)},
                 {materials.matte,
                  ((dashes + crossing).moved(kY * 0.01F).tinted(vec3(0.55)) + kerb.tinted(vec3(0.3))).around(4)}});
}

class CityBuilder {
public:
    /// A block looks the same whatever else is built: its dice depend only on where it is.
    void addBlock(int column, int row, bool lit) {
        dice_ = Dice(row * kColumns + column);
        lit_ = lit;
        const Placement block = at(blockCenter(column, row));
        gltf_.place(road_, block);
        for (int side = 0; side < 4; ++side) {
            const Placement facing = block * at(vec3(0), 90.0F * side);
            addBuilding(facing * at({0, kKerb, kLot}), 1);
            addBuilding(facing * at({kLot, kKerb, kLot}), 2);
            addPavement(facing * at({0, kKerb, kHalfBlock + kPavement}));
            addTraffic(facing * at({0, 0, kHalfBlock + kPavement}));
        }
    }

    std::vector<std::byte> finish(int lights) {
        // Evenly thinned, so that every street keeps its share.
        for (int i = 0; i < lights; ++i) gltf_.addNode(lightSites_[i * lightSites_.size() / lights]);
        gltf_.addNode({.name = "sun",
                       .placement = aimed({-50, 22, 70}, vec3(0)),
                       .light = gltf_.addLight({{1, 0.5, 0.26}, 1.2})});
        gltf_.addCamera("street", {1.6, 1.7, 19}, {0.6, 2.3, 15}, 60);
        gltf_.addCamera("avenue", {-20, 1.8, 31}, {-16, 2.2, 31.3}, 55);
        gltf_.addCamera("rooftops", {70, 75, 130}, {0, 10, 0}, 45);
        return gltf_.finish("city", {{"farframe_set.environment.intensity", 0.2}});
    }

private:
    void offerLight(const char* name, uint light, const Placement& placement) {
        if (!lit_) return;
        lightSites_.push_back(
            {.name = name, .placement = placement, .light = light, .extras = {{"farframe_shadows", false}}});
    }

    /// One solid body, which is what hides the rest of the city, with facades toward +Z and then +X.
    void addBuilding(const Placement& lot, int facades) {
        const int extraStoreys = dice_.below(parts_.bodies.size()), storeys = kFewestStoreys + extraStoreys;
        const int style = dice_.below(2);
        gltf_.place(dice_.pick(parts_.bodies[extraStoreys]), lot);
        if (dice_.chance(0.5))
            gltf_.place(parts_.waterTank, lot * at(dice_.within({4, 0, 4}) + kY * roofHeight(storeys)));
        for (int i = 0; i < facades; ++i) addFacade(lot * at(vec3(0), 90.0F * i) * at(kZ * (kLot / 2)), storeys, style);
    }

    void addFacade(const Placement& wall, int storeys, int style) {
        const int shop = dice_.below(parts_.shopFronts.size());
        for (int bay = 0; bay < kWindowsAcross; ++bay) {
            const float x = (float(bay) + 0.5F) * kWindowPitch - kLot / 2;
            gltf_.place(parts_.shopFronts[(shop + bay / 2) % parts_.shopFronts.size()], wall * at(kX * x));
            for (int storey = 0; storey < storeys; ++storey) {
                const bool balcony = bay % 2 == style && storey + 1 < storeys;
                const int room = dice_.chance(0.4) ? kDarkRooms + dice_.below(kLitRooms) : dice_.below(kDarkRooms);
                const std::vector<uint>& windows = balcony ? parts_.windows.back() : parts_.windows[style];
                gltf_.place(windows[room], wall * at({x, kShopHeight + kStoreyHeight * storey, 0}));
            }
        }
        gltf_.place(parts_.cornice, wall * at(kY * roofHeight(storeys)));
        if (dice_.chance(0.8)) {
            const int color = dice_.below(parts_.signs.size());
            const Placement sign = wall * at({dice_.chance(0.5) ? 4.5 : -1.5, kShopHeight + 0.3F, 0});
            gltf_.place(parts_.signs[color], sign);
            offerLight("sign light", neonLights_[color], sign * at({0, 0.4, 1.7}));
        }
    }

    /// `kerb` is the middle of a block's side, with the road toward +Z.
    void addPavement(const Placement& kerb) {
        for (const float x : {-16.0F, 0.0F, 16.0F}) {
            const Placement foot = kerb * at({x + 2, 0, -0.6});
            gltf_.place(furniture_.lamp, foot);
            offerLight("street light", streetLight_, foot * at(kLampHead - kY * 0.3F));
        }
        for (const float x : {-8.0F, 8.0F}) {
            gltf_.place(dice_.pick(furniture_.trees), kerb * at({x + 2, 0, -1}, dice_.between(0, 360)));
            gltf_.place(furniture_.bench, kerb * at({x - 1, 0, -1}, 180));
            for (const float along : {2.6F, 3.15F}) gltf_.place(furniture_.bollard, kerb * at({x * along, 0, -0.5}));
        }
    }

    void addTraffic(const Placement& kerb) {
        for (int space = -3; space < 3; ++space) {
            const float x = 5.8F * (float(space) + 0.5F) + dice_.between(-0.4, 0.4);
            if (dice_.chance(0.7)) gltf_.place(dice_.pick(furniture_.parkedCars), kerb * at({x, 0, 1.1}, -90));
        }
        const Placement car = kerb * at({dice_.between(-6, 6), 0, 3.8}, -90);
        gltf_.place(dice_.pick(furniture_.movingCars), car);
        offerLight("headlights", headlights_, car * aimed({0, 0.7, 2.3}, {0, 0, 8}));
    }

    GltfWriter gltf_;
    Materials materials_ = addMaterials(gltf_);
    BuildingParts parts_ = addBuildingParts(gltf_, materials_);
    StreetFurniture furniture_ = addStreetFurniture(gltf_, materials_);
    uint road_ = addRoadMesh(gltf_, materials_);
    uint streetLight_ = gltf_.addLight({{1, 0.72, 0.42}, 32, 12});
    uint headlights_ = gltf_.addLight({{1, 0.95, 0.85}, 90, 14, 28});
    std::array<uint, 3> neonLights_{gltf_.addLight({{1, 0.1, 0.3}, 7, 7}), gltf_.addLight({{0.1, 0.5, 1}, 7, 7}),
                                    gltf_.addLight({{1, 0.4, 0.05}, 7, 7})};
    std::vector<NodeSpec> lightSites_;
    Dice dice_{0};
    bool lit_ = true;
};

}  // namespace
}  // namespace city

std::vector<std::byte> buildCity(const CityOptions& options) {
    if (options.lights < 0 || options.lights > city::kMostLights) {
        fail(ErrorKind::invalidArgument, "The city cannot have {} lights; ask for 0 to {}.", options.lights,
             city::kMostLights);
    }
    if (options.growth < 1 || options.growth > city::kMostGrowth) {
        fail(ErrorKind::invalidArgument, "The city cannot grow {} times; ask for 1 to {}.", options.growth,
             city::kMostGrowth);
    }
    // It grows by rows, in turn ahead and behind. More columns would lengthen the avenues, in plain sight.
    city::CityBuilder builder;
    for (int i = 0; i < city::kRows * options.growth; ++i) {
        const int row = i % 2 == 0 ? i / 2 : -(i + 1) / 2;
        for (int column = -city::kColumns / 2; column < city::kColumns / 2; ++column)
            builder.addBlock(column, row, i < city::kRows);
    }
    return builder.finish(options.lights);
}

}  // namespace farframe::render::builtin
