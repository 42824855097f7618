#include <cmath>
#include <glm/ext/matrix_transform.hpp>
#include <numbers>

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

constexpr uvec2 kMiddleOfGlass{64, 48};
constexpr double kGlassPixelsPerUnit = 24;

Material veil(vec3 color, float alpha) {
    Material material = unlit(color);
    material.alphaMode = AlphaMode::blend;
    material.baseColor.a = alpha;
    return material;
}

/// It reflects nothing, so all light goes through.
Material clearGlass(float thickness, float roughness = 0) {
    return {.metallic = 0, .roughness = roughness, .specular = 0, .transmission = 1, .thickness = thickness};
}

uint addPane(SceneBuilder& builder, double z, const Material& material, double halfSize = 1) {
    return builder.quad({0, 0, z}, {0, 0, 1}, dvec2(halfSize), material);
}

/// Down the Z axis, without perspective, and in the dark unless `sun` is given.
FrameRequest throughGlass(const SceneBuilder& builder, const std::string& sun = "0") {
    FrameRequest request = viewOf(builder.upload(), {0, 0, 10}, {0, 0, 0},
                                  {{"environment.intensity", "0"}, {"sun.intensity", sun}, {"sun.direction", "1,0,1"}});
    request.camera.lens = Orthographic{96 / kGlassPixelsPerUnit};
    return request;
}

void expectSeenThrough(const FrameRequest& request, vec3 expected, uvec2 pixel = kMiddleOfGlass) {
    const vec3 seen = shoot(request, {"hdr"})["hdr"].rgb(pixel);
    for (int channel = 0; channel < 3; ++channel) EXPECT_NEAR(seen[channel], expected[channel], 0.004) << channel;
}

/// The middle row's pixels within half a unit of the centre, with a backdrop that is white where x > 0.
std::vector<float> edgeThrough(const Material& glass, dvec3 normal, uint channel = 0) {
    SceneBuilder builder;
    builder.quad({3, 0, -3}, {0, 0, 1}, {3, 3}, unlit(vec3(1)));
    builder.quad(dvec3(0), normal, {1, 1}, glass);
    const Values hdr = shoot(throughGlass(builder), {"hdr"})["hdr"];
    std::vector<float> row;
    for (uint x = kMiddleOfGlass.x - 12; x < kMiddleOfGlass.x + 12; ++x)
        row.push_back(hdr.at(x, kMiddleOfGlass.y, channel));
    return row;
}

/// How far right of the centre the edge seems to be, in scene units.
double shiftOfEdge(const std::vector<float>& row) {
    double shift = 0;
    for (const float value : row) shift += (0.5 - value) / kGlassPixelsPerUnit;
    return shift;
}

TEST(Glass, BlendsFromBackToFrontAsThingsMove) {
    SceneBuilder builder;
    addPane(builder, 0, unlit({0, 0, 1}));
    addPane(builder, 2, veil({0, 1, 0}, 0.25F));
    builder.slide(addPane(builder, 1, veil({1, 0, 0}, 0.5F)), {0, 0, 1});
    FrameRequest request = throughGlass(builder);
    expectSeenThrough(request, {0.5 * 0.75, 0.25, 0.5 * 0.75});
    request.time = 2;
    expectSeenThrough(request, {0.5, 0.25 * 0.5, 0.75 * 0.5});
}

TEST(Glass, SortsTheCopiesOfAnInstancedMeshOneByOne) {
    SceneBuilder builder;
    const uint copies = addPane(builder, 0, veil({1, 0, 0}, 0.5F));
    builder.scene.nodes[copies].instances = {glm::translate(mat4(1), {0, 1, 0}), glm::translate(mat4(1), {0, -1, 0})};
    addPane(builder, 0, veil({0, 1, 0}, 0.5F));
    expectSeenThrough(throughGlass(builder), {0.5 + 0.125, 0.25, 0});
}

TEST(Glass, DrawsBackFacesFirstAndOnlyIfDoubleSided) {
    Primitive box = boxShape();
    for (const vec3& normal : box.normals) box.colors.emplace_back(normal.z > 0, normal.z < 0, 0, 1);
    for (const bool doubleSided : {true, false}) {
        Material material = veil(vec3(1), 0.5F);
        material.doubleSided = doubleSided;
        SceneBuilder builder;
        builder.add(box, material);
        expectSeenThrough(throughGlass(builder), {0.5, doubleSided ? 0.25 : 0, 0});
    }
}

TEST(Glass, IsLitByTheSunAndLampsAndGlows) {
    Material material = lambert();
    material.alphaMode = AlphaMode::blend;
    material.baseColor.a = 0.5F;
    material.emissive = {0, 0, 1};
    SceneBuilder builder;
    addPane(builder, 0, material, 2);
    builder.quad({2, 1, 2}, {0, 0, 1}, {0.4, 0.4});
    builder.light({.color = {0, 1, 0}, .intensity = 9, .range = 100}, {0, 0, 3});

    const FrameRequest request = throughGlass(builder, "2");
    const float share = 0.5F * std::numbers::inv_pi_v<float>;
    expectSeenThrough(request, share * (std::sqrt(2.0F) + vec3(0, 1, 0)) + vec3(0, 0, 0.5));
    const float lampInShadow = 9 * 3 / std::pow(10.0F, 1.5F);
    expectSeenThrough(request, {0, share * lampInShadow, 0.5}, kMiddleOfGlass - uvec2(0, kGlassPixelsPerUnit));
}

TEST(Glass, AbsorbsByBeersLawThroughOneVolumeAfterAnother) {
    Material material = clearGlass(0.5F);
    material.attenuationColor = {0.9, 0.5, 0.2};
    material.attenuationDistance = 2;
    SceneBuilder builder;
    addPane(builder, -3, unlit(vec3(1)));
    addPane(builder, 0, material, 2);
    const auto after = [&](float way) { return glm::pow(material.attenuationColor, vec3(way / 2)); };
    expectSeenThrough(throughGlass(builder), after(1));
    addPane(builder, 1, material);
    expectSeenThrough(throughGlass(builder), after(1.5F));
}

TEST(Glass, ThinGlassTintsAndLosesWhatItReflects) {
    Material material = clearGlass(0);
    material.baseColor = {1, 0.5, 0.25, 1};
    material.specular = 1;
    SceneBuilder builder;
    addPane(builder, -1, unlit(vec3(1)));
    addPane(builder, 0, material);
    expectSeenThrough(throughGlass(builder), 0.96F * vec3(material.baseColor));
}

TEST(Glass, RefractsBySnellsLaw) {
    const double incidence = std::numbers::pi / 4;
    for (const float ior : {1.2F, 1.8F}) {
        Material material = clearGlass(0.8F);
        material.ior = ior;
        const double bend = incidence - std::asin(std::sin(incidence) / ior);
        EXPECT_NEAR(shiftOfEdge(edgeThrough(material, {1, 0, 1})), 0.8 * std::sin(bend), 0.005);
    }
}

TEST(Glass, DispersionBendsBlueMoreThanRed) {
    Material flint = clearGlass(0.8F);
    flint.ior = 1.6F;
    flint.dispersion = 10;
    const double incidence = std::numbers::pi / 4, abbeNumber = 20 / flint.dispersion;
    for (const uint channel : {0, 1, 2}) {
        const double ior = 1.6 + (channel - 1.0) / 2 * 0.6 / abbeNumber;
        const double bend = incidence - std::asin(std::sin(incidence) / ior);
        EXPECT_NEAR(shiftOfEdge(edgeThrough(flint, {1, 0, 1}, channel)), 0.8 * std::sin(bend), 0.005);
    }
}

TEST(Glass, RoughnessBlursAnEdgeInPlace) {
    float steepest = 2;
    for (const float roughness : {0.0F, 0.25F, 0.4F}) {
        const std::vector<float> row = edgeThrough(clearGlass(0, roughness), {0, 0, 1});
        EXPECT_NEAR(shiftOfEdge(row), 0, 0.005);
        EXPECT_LT(row[12] - row[11], 0.7F * steepest);
        steepest = row[12] - row[11];
    }
}

TEST(Glass, WaterDarkensWithTheDepthToTheGround) {
    Material water = clearGlass(0);
    water.surface = SurfaceKind::water;
    water.attenuationColor = {0.3, 0.6, 0.9};
    water.attenuationDistance = 1;
    SceneBuilder builder;
    addPane(builder, 0, water, 2);
    addPane(builder, -2, unlit(vec3(1)), 2);
    addPane(builder, -0.5, unlit(vec3(1)), 0.5);
    const FrameRequest request = throughGlass(builder);
    expectSeenThrough(request, glm::sqrt(water.attenuationColor));
    expectSeenThrough(request, water.attenuationColor * water.attenuationColor, kMiddleOfGlass + uvec2(24, 0));
}

TEST(Glass, AnOpaqueSceneHasNoneOfTheTransparentPasses) {
    SceneBuilder builder;
    addPane(builder, 0, unlit(vec3(1)));
    const Shot shot = shoot(throughGlass(builder), {});
    for (const char* pass : {"ripples", "particles", "glass", "particle_light", "smoke", "smoke_apply", "specks"}) {
        EXPECT_FALSE(shot.hasPass(pass)) << pass;
    }
}

}  // namespace
}  // namespace farframe::render::test
