#include <gmock/gmock.h>

#include "render/base/error.h"
#include "render/scene/builtin/builtin.h"
#include "render/scene/builtin/kit/numbers.h"
#include "tests/render/scene/builtin/placed_scene.h"

namespace farframe::render {
namespace {

const PlacedScene& placedCity() {
    static const PlacedScene city(generateBuiltinScene("city"));
    return city;
}

size_t countLocalLights(const PlacedScene& city) {
    return city.countLights(LightType::point) + city.countLights(LightType::spot);
}

/// The first camera's eye, every 30 degrees of its orbit.
std::vector<vec3> orbitingEyes(const PlacedScene& city) {
    const uint camera = city.find("street");
    const vec3 backward = vec3(city.pose.worldFromNode(camera)[2]) * float(city.scene.nodes[camera].focus.value());
    std::vector<vec3> eyes;
    eyes.reserve(12);
    for (int step = 0; step < 12; ++step) {
        eyes.push_back(city.position(camera) - backward +
                       builtin::onRing(length(vec2(backward.x, backward.z)), step / 12.0F, backward.y));
    }
    return eyes;
}

/// How many of the meshes from `firstNode` on show the middle of their top to `eye`, past the buildings.
size_t countSeen(const PlacedScene& city, vec3 eye, uint firstNode) {
    std::vector<Bounds> buildings;
    for (uint node = 0; node < city.scene.nodes.size(); ++node) {
        if (city.scene.nodes[node].name == "building") buildings.push_back(city.bounds(node));
    }
    std::ranges::sort(buildings, {}, [&](const Bounds& box) { return distance(box.center(), eye); });
    size_t seen = 0;
    for (uint node = firstNode; node < city.scene.nodes.size(); ++node) {
        if (!city.scene.nodes[node].mesh) continue;
        const Bounds box = city.bounds(node);
        const vec3 top(box.center().x, box.max.y + 0.01F, box.center().z);
        seen += std::ranges::none_of(buildings, [&](const Bounds& building) { return crosses(building, eye, top); });
    }
    return seen;
}

TEST(City, IsAsLargeAsPromised) {
    const PlacedScene& city = placedCity();
    EXPECT_THAT(city.scene.warnings, testing::IsEmpty());
    EXPECT_GT(city.countNodes([](const Node& node) { return node.mesh.has_value(); }), 20'000);
    EXPECT_GT(city.countTriangles(), 10'000'000);
    EXPECT_EQ(countLocalLights(city), 1000);
    for (const Light& light : city.scene.lights)
        EXPECT_EQ(light.range.has_value(), light.type != LightType::directional);
}

TEST(City, BuildingsHideNearlyAllOfItThroughoutAnOrbit) {
    const PlacedScene& city = placedCity();
    for (const vec3 eye : orbitingEyes(city)) {
        const size_t seen = countSeen(city, eye, 0);
        EXPECT_GT(seen, 300) << "the eye is inside a building";
        EXPECT_LT(seen, city.scene.nodes.size() / 20);
    }
}

TEST(City, GrowsOutOfSightAndThinsItsLights) {
    const PlacedScene& city = placedCity();
    const PlacedScene grown(generateCity({.lights = 100, .growth = 2}));
    EXPECT_EQ(countLocalLights(grown), 100);
    EXPECT_NEAR(double(grown.countTriangles()) / double(city.countTriangles()), 2, 0.05);

    const auto original = uint(city.countNodes([](const Node& node) { return node.mesh.has_value(); }));
    for (uint node = 0; node < original; ++node) {
        ASSERT_EQ(grown.scene.nodes[node].mesh, city.scene.nodes[node].mesh);
        ASSERT_EQ(grown.position(node), city.position(node));
    }
    for (const vec3 eye : orbitingEyes(grown)) EXPECT_EQ(countSeen(grown, eye, original), 0);
}

TEST(City, RefusesOptionsOutOfRange) {
    EXPECT_THROW(generateCity({.lights = 1001}), Error);
    EXPECT_THROW(generateCity({.growth = 0}), Error);
}

}  // namespace
}  // namespace farframe::render
