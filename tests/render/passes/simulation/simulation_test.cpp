#include <algorithm>
#include <cmath>
#include <numbers>

#include "render/passes/simulation/emission.h"
#include "render/passes/simulation/particles/params.h"
#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

constexpr double kPondWidth = 4;

/// Seen from above, with a drip that lands in the middle at kDripFallSeconds, and then every 1 / `rate`.
SceneBuilder drippingPond(float rate) {
    SceneBuilder builder;
    builder.floor(kPondWidth / 2, {.metallic = 0, .roughness = 0, .specular = 0, .surface = SurfaceKind::water});
    builder.add({.transform = {{0, 1, 0}}, .emitter = Emitter{.kind = EmitterKind::drips, .rate = rate, .radius = 0}});
    return builder;
}

FrameRequest abovePond(const SceneBuilder& builder, double time, SettingTexts settings = {}) {
    settings.insert({{"environment.intensity", "0"}, {"sun.intensity", "0"}, {"ripples.decay", "0.8"}});
    FrameRequest request = viewOf(builder.upload(), {0, 5, 0}, {0, 0, 0}, settings);
    request.camera.up = {0, 0, -1};
    request.camera.lens = Orthographic{kPondWidth};
    request.time = time;
    return request;
}

struct Ring {
    double energy = 0;
    double radius = 0;  // the mean, by energy
};

Ring ringAfter(double seconds, const SettingTexts& settings) {
    const Values waves =
        shoot(abovePond(drippingPond(0.01F), kDripFallSeconds + seconds, settings), {"ripples"})["ripples"];
    Ring ring;
    for (uint y = 0; y < waves.size.y; ++y) {
        for (uint x = 0; x < waves.size.x; ++x) {
            const double energy = std::pow(waves.at(x, y, 1), 2) + std::pow(waves.at(x, y, 2), 2);
            ring.energy += energy;
            ring.radius += energy * kPondWidth * glm::length((dvec2(x, y) + 0.5) / dvec2(waves.size) - 0.5);
        }
    }
    ring.radius /= ring.energy;
    return ring;
}

TEST(Ripples, SpreadAtTheSetSpeedAndDieDown) {
    for (const double speed : {0.5, 1.0}) {
        const SettingTexts settings{{"ripples.speed", std::to_string(speed)}};
        const Ring early = ringAfter(0.6, settings);
        const Ring late = ringAfter(1.6, settings);
        // On a grid, the shortest waves lag a little.
        EXPECT_NEAR((late.radius - early.radius) / speed, 1, 0.08);
        EXPECT_NEAR(std::log(late.energy / early.energy), -2 / 0.8, 0.15);
    }
}

TEST(Ripples, DependOnTheClockAndNotOnTheFrameRate) {
    FrameRequest request = abovePond(drippingPond(2), 0, {{"quality", "low"}});
    const auto after = [&](Renderer& renderer, std::initializer_list<double> times) {
        Values waves;
        for (const double time : times) {
            request.time = time;
            waves = shoot(renderer, request, {"ripples"})["ripples"];
        }
        return waves;
    };
    Renderer smooth(device());
    Renderer jerky(device());
    const Values waves = after(smooth, {1, 1.01, 1.1, 1.3, 1.5});
    EXPECT_EQ(after(jerky, {1, 1.5}), waves);
    EXPECT_EQ(valuesOf(jerky.repeat({{.address = "ripples"}})().taps.at(0)), waves);
    EXPECT_EQ(after(jerky, {1.5, 1.5}), waves) << "paused";

    const Values sought = after(jerky, {100, 1.5});
    double difference = 0;
    double energy = 0;
    for (size_t i = 0; i < waves.data.size(); ++i) {
        difference += std::pow(sought.data[i] - waves.data[i], 2);
        energy += std::pow(waves.data[i], 2);
    }
    EXPECT_LT(difference, 0.01 * energy);
}

TEST(Ripples, WhatFloatsRidesTheHeightOfTwoFramesAgo) {
    SceneBuilder builder = drippingPond(2);
    const dvec3 rest(3.5 * kPondWidth / 96, 0.1, 0.5 * kPondWidth / 96);  // at a pixel's centre
    builder.scene.nodes[builder.quad(rest, {0, 1, 0}, {0.2, 0.2}, unlit(vec3(1)))].floats = true;
    FrameRequest request = abovePond(builder, 0.5, {{"quality", "low"}});
    Renderer renderer(device());
    std::vector<float> heights{0, 0};
    for (size_t frame = 0; frame < 8; ++frame, request.time += 0.05) {
        const Shot shot = shoot(renderer, request, {"depth", "wave_readings", "ripples"});
        EXPECT_NEAR(5 - rest.y - shot["depth"].at(shot.pixelOf(rest)), heights[frame], 2e-4);
        heights.push_back(shot["wave_readings"].at(0, 0));
        EXPECT_NEAR(heights.back(), shot["ripples"].at(48 + 3, 48) * kPondWidth / 96, 2e-4);
        EXPECT_FALSE(shot.frame.converged);
    }
    EXPECT_GT(std::ranges::max(heights) - std::ranges::min(heights), 0.01);
}

/// The model of particles.comp, in doubles and in steps a hundred times as fine.
dvec3 puffPosition(const Emitter& emitter, dvec3 start, double born, double now) {
    const double rise = emitter.speed * emitter.lifetime;
    constexpr int kSteps = 100 * kStepsPerLife;
    const double step = (now - born) / emitter.lifetime / kSteps;
    dvec3 point = start / rise;
    dvec3 velocity(0, 1, 0);
    for (int i = 0; i < kSteps; ++i) {
        const dvec3 a = 7.0 * point + 2 * std::numbers::pi * (born / emitter.lifetime + i * step) * dvec3(1, -1, 2);
        const dvec3 swirl = glm::sin(dvec3(a.z, a.x, a.y)) + glm::cos(dvec3(a.y, a.z, a.x));
        velocity += (dvec3(0, 1, 0) + 0.25 * swirl - velocity) * (5 * step);
        point += velocity * step;
    }
    return point * rise;
}

dvec3 particleAt(const Values& table, uint row) {
    return {table.at(0, row), table.at(1, row), table.at(2, row)};
}

TEST(Particles, FollowTheAirFromWhereTheirEmitterWas) {
    const Emitter emitter{.kind = EmitterKind::smoke, .rate = 4, .lifetime = 2, .radius = 0.3F, .speed = 1};
    SceneBuilder builder;
    builder.floor(1, unlit(vec3(1)));
    const uint node = builder.add({.emitter = emitter});
    builder.slide(node, {0.5, 0, 0});
    const FrameRequest request = abovePond(builder, 5.1);
    const Values table = shoot(request, {"particles"})["particles"];

    ASSERT_EQ(table.size.y, 8U);
    for (uint row = 0; row < 8; ++row) {
        const int number = 13 + static_cast<int>(row);
        const double born = number / 4.0;
        const dvec3 start = offsetOnDisc(emitter, birthRandoms(node, number));
        const dvec3 expected = dvec3(0.5 * born, 0, 0) + puffPosition(emitter, start, born, request.time);
        EXPECT_LT(glm::distance(particleAt(table, row), expected), 0.04) << row;
    }

    Renderer renderer(device());
    FrameRequest earlier = request;
    for (earlier.time = 4; earlier.time < 5; earlier.time += 0.4) renderer.render(earlier);
    EXPECT_EQ(shoot(renderer, request, {"particles"})["particles"], table);
}

TEST(Particles, ADripReachesTheWaterAsItsWaveBegins) {
    for (const double share : {0.5, 0.99}) {
        const Shot shot =
            shoot(abovePond(drippingPond(0.01F), share * kDripFallSeconds, {{"quality", "low"}}), {"particles"});
        EXPECT_NEAR(particleAt(shot["particles"], 0).y, 1 - share * share, 1e-4);
    }
    EXPECT_EQ(ringAfter(-0.06, {{"quality", "low"}}).energy, 0);
    EXPECT_GT(ringAfter(0.06, {{"quality", "low"}}).energy, 0);
}

TEST(Particles, TooManyAreThinnedWithAWarning) {
    SceneBuilder builder;
    builder.floor(1, unlit(vec3(1)));
    builder.add({.transform = {{100, 0, 0}}, .emitter = Emitter{.rate = 1e5F, .lifetime = 3600}});
    const Shot shot = shoot(abovePond(builder, 0), {"particles"});
    EXPECT_NEAR(shot["particles"].size.y, 16384, 1);
    EXPECT_EQ(shot.frame.warnings.size(), 1U);
}

}  // namespace
}  // namespace farframe::render::test
