#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <numbers>

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

FrameRequest indirectView(const SceneBuilder& builder, dvec3 eye, dvec3 target, std::optional<vec3> sky,
                          SettingTexts settings = {}) {
    settings.insert({{"ao", "none"}, {"sun.intensity", "0"}});
    FrameRequest request = viewOf(builder.upload(), eye, target, settings);
    request.camera.lens = Perspective{70};
    if (sky) request.environment = uniformEnvironment(*sky);
    return request;
}

/// Walls without thickness, two units of `scale` from the origin: +X, -X, +Y, -Y, +Z, -Z.
void addProbedRoom(SceneBuilder& builder, const std::array<Material, 6>& walls, double scale = 1) {
    for (int side = 0; side < 6; ++side) {
        dvec3 outward(0);
        outward[side / 2] = side % 2 == 0 ? 1 : -1;
        builder.quad(outward * 2.0 * scale, -outward, dvec2(2 * scale), walls[side]);
    }
}

SceneBuilder probedCourtyard(const Material& material, double scale = 1) {
    SceneBuilder builder;
    builder.floor(4 * scale, material);
    builder.box(dvec3(-1, 1, -1) * scale, dvec3(2, 1, 0.3) * scale, material);
    builder.box(dvec3(2, 0.7, 0) * scale, dvec3(0.2, 0.7, 1.5) * scale, material);
    builder.sphere(dvec3(0, 0.6, 0.8) * scale, 0.6 * scale, material);
    return builder;
}

struct LightDifference {
    float mean = 0;
    float largest = 0;
};

template <typename Expected>
LightDifference lightDifference(const Values& light, Expected expected) {
    LightDifference difference;
    for (uint pixel = 0; pixel < light.size.x * light.size.y; ++pixel) {
        const uvec2 at(pixel % light.size.x, pixel / light.size.x);
        const vec3 error = glm::abs(light.rgb(at) - expected(at));
        const float worst = std::max({error.r, error.g, error.b});
        difference.mean += worst / static_cast<float>(light.size.x * light.size.y);
        difference.largest = std::max(difference.largest, worst);
    }
    return difference;
}

LightDifference differenceBetween(const Values& a, const Values& b, float scaleOfB = 1) {
    return lightDifference(a, [&](uvec2 at) { return b.rgb(at) * scaleOfB; });
}

Values globalDiffuse(const FrameRequest& request) {
    return shoot(request, {"global_diffuse"})["global_diffuse"];
}

TEST(GlobalLight, AWhiteFurnaceStaysWhite) {
    for (const Material& material : {lambert(), pbr(vec3(1), 0, 0.5F), pbr(vec3(1), 1, 0.4F)}) {
        const FrameRequest request =
            indirectView(probedCourtyard(material), {1, 3, 5}, {0, 0.5, 0}, vec3(1), {{"ao", "hbao"}});
        const LightDifference error = lightDifference(shoot(request, {"hdr"})["hdr"], [](uvec2) { return vec3(1); });
        EXPECT_LT(error.mean, 0.01);
        EXPECT_LT(error.largest, 0.05);
    }
}

TEST(GlobalLight, AClosedRoomIsDarkUnderABrightSky) {
    const Material wall = pbr(vec3(0.8F), 0, 0.3F);
    SceneBuilder builder;
    addProbedRoom(builder, {wall, wall, wall, wall, wall, wall});
    builder.quad({0, -2.01, 0}, {0, 1, 0}, {5, 5});
    for (const char* quality : {"high", "medium"}) {
        const Shot shot = shoot(
            indirectView(builder, {1.5, 0, 1.7}, {-2, 0, -2}, vec3(1), {{"sun.intensity", "3"}, {"quality", quality}}),
            {"global_diffuse", "global_specular"});
        for (const auto& [name, light] : shot.buffers) {
            EXPECT_LT(lightDifference(light, [](uvec2) { return vec3(0); }).largest, 0.01) << name << ' ' << quality;
        }
    }
}

TEST(GlobalLight, ASolidModelIsLitTheSameWithTwoSidesAsWithOne) {
    const auto lightOnFigure = [](bool doubleSided) {
        Material clay = lambert(vec3(0.6F));
        clay.doubleSided = doubleSided;
        SceneBuilder figure;
        figure.sphere(dvec3(0), 1, clay);
        figure.sphere({1.3, 0.2, 0}, 0.6, clay);
        figure.box({0.4, -1, 0.5}, {0.2, 0.8, 0.2}, clay);
        return globalDiffuse(indirectView(figure, {1, -0.5, 3}, {0.4, -0.3, 0}, vec3(1)));
    };
    EXPECT_LT(differenceBetween(lightOnFigure(true), lightOnFigure(false)).largest, 0.01);
}

TEST(GlobalLight, ASunlitWallBleedsItsFormFactorOntoTheFloor) {
    constexpr double kHalfWidth = 3;
    constexpr double kHeight = 3;
    SceneBuilder builder;
    builder.floor(3, lambert(vec3(0)));
    builder.box({0, kHeight / 2, -3.1}, {kHalfWidth, kHeight / 2, 0.1}, lambert({0.8F, 0.1F, 0}));
    const Shot shot =
        shoot(indirectView(builder, {0, 4, 4}, {0, 0, -1}, vec3(0),
                           {{"sun.direction", "0,0,1"}, {"sun.intensity", "3.14159"}, {"probes.count", "4000"}}),
              {"global_diffuse"});
    for (const double distance : {1.0, 2.0, 3.0}) {
        // Lambert's contour integral around the wall.
        const double slant = std::hypot(distance, kHeight);
        const double formFactor =
            (std::atan(kHalfWidth / distance) - distance / slant * std::atan(kHalfWidth / slant)) / std::numbers::pi;
        const vec3 light = shot["global_diffuse"].rgb(shot.pixelOf({0, 0, distance - 3}));
        EXPECT_NEAR(light.r, 0.8 * formFactor, 0.2 * 0.8 * formFactor) << distance;
        EXPECT_NEAR(light.g / light.r, 0.125, 0.01);
        EXPECT_EQ(light.b, 0);
    }
}

TEST(GlobalLight, NothingLeaksThroughAThinSlantedWall) {
    const Material wall = lambert(vec3(0.5F));
    SceneBuilder builder;
    addProbedRoom(builder, {wall, unlit(vec3(1)), wall, wall, wall, wall});
    builder.add(boxShape(), wall, {{0.1, 0, 0}, glm::angleAxis(0.3, dvec3(0, 1, 0)), {0.002, 2.1, 2.2}});

    const Values lit = globalDiffuse(indirectView(builder, {-1.9, 0, 0}, {0, 0, 0}, vec3(0)));
    EXPECT_GT(lit.at(lit.size / 2U), 0.4);
    for (const dvec3 target : {dvec3(0, 0, 0), dvec3(-0.4, -2, -2), dvec3(0.7, 2, 2)}) {
        const Values dark = globalDiffuse(indirectView(builder, {1.9, 0, 0}, target, vec3(0)));
        EXPECT_LT(lightDifference(dark, [](uvec2) { return vec3(0); }).largest, 0.01);
    }
}

TEST(GlobalLight, AMirrorSphereReflectsItsRoom) {
    const vec3 right(1, 0.1F, 0.1F);
    const vec3 left(0.1F, 1, 0.1F);
    const vec3 behind(0.1F, 0.1F, 1);
    const Material grey = unlit(vec3(0.4F));
    SceneBuilder builder;
    addProbedRoom(builder, {unlit(right), unlit(left), grey, grey, unlit(behind), grey});
    builder.sphere({0, -1, 0}, 0.3, pbr(vec3(1), 1, 0));
    const Shot shot = shoot(indirectView(builder, {0, -1, 1.2}, {0, -1, 0}, vec3(9)), {"hdr"});
    for (const auto& [normal, wall] :
         {std::pair{dvec3(0, 0, 1), behind}, {dvec3(0.6, 0, 0.8), right}, {dvec3(-0.6, 0, 0.8), left}}) {
        const vec3 seen = shot["hdr"].rgb(shot.pixelOf(dvec3(0, -1, 0) + 0.3 * normal));
        EXPECT_LT(glm::distance(seen, wall), 0.2) << normal.x << ": " << seen.r << ' ' << seen.g << ' ' << seen.b;
    }
}

TEST(GlobalLight, ALoneObjectLooksAsUnderTheSkyAlone) {
    SceneBuilder builder;
    builder.sphere(dvec3(0), 1, pbr({0.9F, 0.6F, 0.3F}, 0.5F, 0.3F));
    const auto picture = [&](const char* probes) {
        return shoot(indirectView(builder, {0.5, 0.3, 1.8}, dvec3(0), {}, {{"probes", probes}}), {"hdr"})["hdr"];
    };
    const LightDifference error = differenceBetween(picture("true"), picture("false"));
    EXPECT_LT(error.mean, 0.01);
    EXPECT_LT(error.largest, 0.06);
}

TEST(GlobalLight, MillimetresAndKilometresAgree) {
    const auto lightAt = [](double scale) {
        return globalDiffuse(indirectView(probedCourtyard(lambert(vec3(0.6F)), scale), dvec3(1, 3, 5) * scale, dvec3(0),
                                          {}, {{"sun.intensity", "3"}}));
    };
    EXPECT_LT(differenceBetween(lightAt(1000), lightAt(0.001)).mean, 0.002);
}

TEST(GlobalLight, TheEnvironmentsIntensityScalesAllOfIt) {
    const auto shotAt = [](const char* intensity) {
        return shoot(indirectView(probedCourtyard(lambert(vec3(0.6F))), {1, 3, 5}, dvec3(0), {},
                                  {{"sun.intensity", "3"}, {"environment.intensity", intensity}}),
                     {"global_diffuse"});
    };
    const Values whole = shotAt("1")["global_diffuse"];
    EXPECT_LT(differenceBetween(shotAt("0.25")["global_diffuse"], whole, 0.25F).largest, 1e-3);
    const Shot off = shotAt("0");
    EXPECT_EQ(differenceBetween(off["global_diffuse"], whole, 0).largest, 0);
    EXPECT_FALSE(off.frame.statistics.contains("probes.count"));
}

TEST(GlobalLight, MediumQualityIsCloseToHigh) {
    const auto lightAt = [](const char* quality) {
        return globalDiffuse(
            indirectView(probedCourtyard(lambert(vec3(0.6F))), {1, 3, 5}, dvec3(0), {}, {{"quality", quality}}));
    };
    EXPECT_LT(differenceBetween(lightAt("medium"), lightAt("high")).mean, 0.005);
}

TEST(GlobalLight, TheFirstLiveFrameDoesNotWaitAndLaterOnesEqualADump) {
    const SceneBuilder builder = probedCourtyard(lambert(vec3(0.6F)));
    const FrameRequest dump = indirectView(builder, {1, 3, 5}, dvec3(0), {});
    FrameRequest live = dump;
    live.exact = false;
    Renderer session(device());
    const Shot first = shoot(session, live, {});
    EXPECT_FALSE(first.frame.statistics.contains("probes.count"));
    EXPECT_FALSE(first.frame.converged);

    // The dump waits for the capture that the session began, and lights it for both.
    const Values dumped = globalDiffuse(dump);
    shoot(session, live, {});
    const Shot later = shoot(session, live, {"global_diffuse"});
    EXPECT_EQ(later["global_diffuse"], dumped);
    EXPECT_EQ(later.frame.statistics.at("probes.relit"), 0);
    EXPECT_EQ(globalDiffuse(indirectView(builder, {1, 3, 5}, dvec3(0), {})), dumped) << "from a capture of its own";
}

TEST(GlobalLight, LampsBounceAndTheirFlickerRedoesNothing) {
    const Material wall = lambert(vec3(0.5F));
    SceneBuilder builder;
    addProbedRoom(builder, {wall, wall, wall, wall, wall, wall});
    builder.scene.nodes[builder.light({.intensity = 10, .range = 100}, dvec3(0))].flicker = 0.5F;
    FrameRequest request = indirectView(builder, {0, 0, 1.9}, {0, 0, -2}, vec3(0));
    Renderer session(device());
    const Shot first = shoot(session, request, {"global_diffuse"});
    EXPECT_EQ(first.frame.statistics.at("probes.relit"), 1);
    // The flux, 4 pi I, spreads over 96 square units. At an albedo of a half, all its bounces add as much again.
    constexpr float kMeanAmbient = 4 * 10 / 96.0F;
    EXPECT_LT(lightDifference(first["global_diffuse"], [](uvec2) { return vec3(kMeanAmbient); }).mean,
              0.2 * kMeanAmbient);

    request.time = 1.3;
    const Shot second = shoot(session, request, {"global_diffuse"});
    EXPECT_EQ(second.frame.statistics.at("probes.relit"), 0);
    EXPECT_EQ(second["global_diffuse"], first["global_diffuse"]);
}

}  // namespace
}  // namespace farframe::render::test
