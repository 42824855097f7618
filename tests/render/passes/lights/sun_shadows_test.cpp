#include <fmt/core.h>

#include <algorithm>

#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

constexpr dvec3 kYardSun(0.6, 1, 0.35);

/// Shadows alone, from kYardSun unless `settings` says otherwise.
FrameRequest sunlitView(std::shared_ptr<const GpuScene> scene, dvec3 eye, dvec3 target, SettingTexts settings = {}) {
    settings.insert({{"ao", "none"}, {"probes", "false"}});
    settings.try_emplace("sun.direction", fmt::format("{},{},{}", kYardSun.x, kYardSun.y, kYardSun.z));
    return viewOf(std::move(scene), eye, target, settings);
}

/// One cascade whose texels are larger than pixels.
SettingTexts coarseCascade(SettingTexts settings = {}) {
    settings.insert({{"shadows.cascades", "1"}, {"shadows.cascade0.resolution", "64"}});
    return settings;
}

float sunAt(const Shot& shot, dvec3 point) {
    return shot["sun_shadow"].at(shot.pixelOf(point));
}

/// Where the shadow of `point` falls on the plane y = `height`.
dvec3 shadowOfPoint(dvec3 point, double height = 0, dvec3 toLight = kYardSun) {
    return point - toLight * ((point.y - height) / toLight.y);
}

/// The scene's point that a place in the picture shows at this depth.
dvec3 pointBehindPixel(const Shot& shot, dvec2 pixel, double depth) {
    const Camera& camera = shot.frame.camera;
    const dvec4 onAxis = camera.clipFromView * dvec4(0, 0, -depth, 1);
    const dvec2 clip = (pixel / dvec2(shot.frame.size) * 2.0 - 1.0) * onAxis.w - dvec2(onAxis);
    return glm::inverse(camera.viewFromWorld) *
           dvec4(clip.x / camera.clipFromView[0][0], clip.y / camera.clipFromView[1][1], -depth, 1);
}

/// Boxes on a floor, near and far, with a slab over nothing and a wall of no thickness. Rays give its true shadows.
struct Yard {
    explicit Yard(double unit = 1, dvec3 origin = dvec3(0)) : unit(unit), origin(origin) {
        SceneBuilder builder;
        builder.quad(origin, {0, 1, 0}, dvec2(20 * unit));
        for (const WorldBounds& box : std::vector<WorldBounds>{{{-1, 0, -1}, {0.5, 1.5, 0.5}},
                                                               {{-3.5, 0, 1}, {-2.8, 0.6, 3}},
                                                               {{1.5, 2, -2}, {4, 2.2, 0}},
                                                               {{2, 0, -9}, {3, 5, -8}},
                                                               {{-7, 0, -16}, {-4, 4, -14}},
                                                               {{1.5, 0, 1.5}, {1.5, 1.2, 3.5}}}) {
            boxes.push_back({at(box.min), at(box.max)});
            builder.box(boxes.back().center(), glm::max(boxes.back().size() / 2.0, 1e-5 * unit));
        }
        scene = builder.upload();
    }

    dvec3 at(dvec3 point) const { return origin + point * unit; }
    FrameRequest view(const SettingTexts& settings = {}) const {
        return sunlitView(scene, at({-3, 4, 8}), at({0, 0.5, 0}), settings);
    }

    /// How many steps along the ray the first box is, past `least`. Infinity if there is none.
    double stepsToBox(dvec3 from, dvec3 step, double least) const {
        double first = std::numeric_limits<double>::infinity();
        for (const WorldBounds& box : boxes) {
            const dvec3 one = (box.min - from) / step;
            const dvec3 other = (box.max - from) / step;
            const dvec3 enter = glm::min(one, other);
            const dvec3 leave = glm::max(one, other);
            const double steps = std::max({enter.x, enter.y, enter.z, least});
            if (steps <= std::min({leave.x, leave.y, leave.z})) first = std::min(first, steps);
        }
        return first;
    }

    /// The point comes from a ray too: where a rasteriser snaps vertices coarsely, its depth lies inside the boxes.
    bool sunReaches(const Shot& shot, dvec2 pixel) const {
        const dvec3 eye = pointBehindPixel(shot, pixel, 0);
        const dvec3 step = pointBehindPixel(shot, pixel, unit) - eye;
        const double toFloor = step.y < 0 ? (origin.y - eye.y) / step.y : std::numeric_limits<double>::max();
        return std::isinf(stepsToBox(eye + step * std::min(toFloor, stepsToBox(eye, step, 0)), kYardSun, 1e-3 * unit));
    }

    /// Every pixel that faces the sun and is not next to an edge of a shadow must be wholly lit or wholly dark.
    void expectTrueShadows(const FrameRequest& request) const {
        const Shot shot = shoot(request, {"sun_shadow", "depth", "normal"});
        const uvec2 size = shot.frame.size;
        std::vector<int> truth;
        for (uint y = 0; y < size.y; ++y) {
            for (uint x = 0; x < size.x; ++x)
                truth.push_back(std::isinf(shot["depth"].at(x, y)) || sunReaches(shot, dvec2(x, y) + 0.5));
        }
        std::array<int, 2> judged{};
        int wrong = 0;
        for (uint y = 2; y + 2 < size.y; ++y) {
            for (uint x = 2; x + 2 < size.x; ++x) {
                if (glm::dot(dvec3(shot["normal"].rgb({x, y})), kYardSun) <= 0) continue;
                int litAround = 0;
                for (uint i = 0; i < 25; ++i) litAround += truth[(y - 2 + i / 5) * size.x + x - 2 + i % 5];
                if (litAround % 25 != 0) continue;
                ++judged[litAround / 25];
                wrong += std::abs(shot["sun_shadow"].at(x, y) - static_cast<float>(litAround) / 25) > 0.02F ? 1 : 0;
            }
        }
        EXPECT_GT(judged[0], 50);
        EXPECT_GT(judged[1], 3000);
        EXPECT_EQ(wrong, 0);
    }

    double unit;
    dvec3 origin;
    std::vector<WorldBounds> boxes;
    std::shared_ptr<const GpuScene> scene;
};

/// A long box whose shadow's edge runs down the picture, seen from straight above.
struct StraightEdge {
    StraightEdge() {
        SceneBuilder builder;
        builder.floor(8);
        builder.box({2, 1, 0}, {1, 1, 8});
        scene = builder.upload();
    }

    FrameRequest view(const SettingTexts& settings, dvec3 shift = dvec3(0)) const {
        return sunlitView(scene, dvec3(-0.6, 4, 0) + shift, dvec3(-0.6, 0, 0) + shift, settings);
    }

    /// In pixels, for a row that is lit on the left and dark on the right.
    struct Profile {
        double position = 0;
        double width = 0;
    };
    static Profile profile(const Shot& shot, uint row) {
        Profile edge;
        for (uint x = 0; x < shot.pixelOf({0.4, 0, 0}).x; ++x) {
            const double lit = shot["sun_shadow"].at(x, row);
            edge.position += lit;
            edge.width += 4 * lit * (1 - lit);
        }
        return edge;
    }

    dvec3 onEdge = shadowOfPoint({1, 2, 0});
    std::shared_ptr<const GpuScene> scene;
};

TEST(SunShadows, EdgeLandsWithinAPixelOfTheAnalyticLine) {
    const StraightEdge edge;
    for (const char* filter : {"hard", "2x2", "3x3", "5x5"}) {
        const Shot shot =
            shoot(edge.view({{"shadows.cascades", "1"}, {"shadows.cascade0.filter", filter}}), {"sun_shadow"});
        for (uint row = 0; row < shot.frame.size.y; ++row) {
            ASSERT_NEAR(StraightEdge::profile(shot, row).position, shot.project(edge.onEdge).x, 1) << filter;
        }
    }
}

TEST(SunShadows, EdgeNarrowsAsTilesGoUpInTheSameMemory) {
    const StraightEdge edge;
    double lastWidth = std::numeric_limits<double>::infinity();
    for (const char* tiles : {"1", "2", "4"}) {
        const Shot shot = shoot(edge.view(coarseCascade({{"shadows.near_tiles", tiles}})), {"sun_shadow"});
        double width = 0;
        for (uint row = 0; row < shot.frame.size.y; ++row) width += StraightEdge::profile(shot, row).width;
        EXPECT_LT(width, 0.7 * lastWidth) << tiles;
        EXPECT_GT(width, 0);
        lastWidth = width;
    }

    const auto bytesWith = [&](const char* tiles) {
        Renderer renderer(device());
        shoot(renderer, edge.view({{"shadows.near_tiles", tiles}, {"shadows.cascade0.resolution", "1024"}}), {});
        return renderer.deviceBytes();
    };
    EXPECT_LT(bytesWith("4"), bytesWith("1") + 1024) << "a tile may add only its counts of casters, read back";
}

TEST(SunShadows, TilesMeetWithoutSeams) {
    // 4 tiles of 120 texels and their borders have the very grid of one map of 480.
    const Yard yard;
    const auto shadowWith = [&](const char* tiles, const char* resolution) {
        return shoot(yard.view({{"shadows.cascades", "1"},
                                {"shadows.near_tiles", tiles},
                                {"shadows.cascade0.resolution", resolution},
                                {"shadows.cascade0.filter", "5x5"}}),
                     {"sun_shadow"})["sun_shadow"];
    };
    const Values tiled = shadowWith("4", "128");
    const Values whole = shadowWith("1", "488");
    for (size_t i = 0; i < whole.data.size(); ++i) ASSERT_NEAR(tiled.data[i], whole.data[i], 0.02) << i;
    EXPECT_EQ(std::ranges::min(whole.data), 0);
}

TEST(SunShadows, MatchRaysInMillimetresAndKilometres) {
    for (const Yard& yard : {Yard(1), Yard(1000), Yard(0.001), Yard(1, {4e5, 300, -7e5})}) {
        for (const char* quality : {"medium", "high"}) {
            SCOPED_TRACE(fmt::format("unit {}, origin {}, {}", yard.unit, yard.origin.x, quality));
            yard.expectTrueShadows(yard.view({{"quality", quality}}));
        }
    }
}

TEST(SunShadows, MatchRaysThroughAnyLens) {
    const Yard yard;
    for (const Lens& lens : {Lens(Orthographic{9}), Lens(Pinhole{110, 130, 45, 60})}) {
        FrameRequest request = yard.view({{"shadows.near_tiles", "2"}});
        request.camera.lens = lens;
        request.size = {131, 93};
        yard.expectTrueShadows(request);
    }
}

TEST(SunShadows, KeptCascadesMergeWhereOneMapIsFineEnough) {
    const Yard yard;
    FrameRequest request = yard.view({{"shadows.cache", "true"}});
    const auto nearCascadePixels = [&] {
        const Values numbers = shoot(request, {"shadow_cascade"})["shadow_cascade"];
        return std::ranges::count(numbers.data, 1) + std::ranges::count(numbers.data, 2);
    };
    request.camera.lens = Orthographic{9};
    EXPECT_EQ(nearCascadePixels(), 0);
    yard.expectTrueShadows(request);
    request.camera.lens = Orthographic{2};
    EXPECT_GT(nearCascadePixels(), 0);
}

TEST(SunShadows, CurvedSurfaceHasNoAcne) {
    for (const double radius : {0.001, 1000.0}) {
        SceneBuilder builder;
        builder.sphere(dvec3(0), radius);
        const Shot shot =
            shoot(sunlitView(builder.upload(), dvec3(0, 1, 3) * radius, dvec3(0)), {"sun_shadow", "normal"});
        int facing = 0;
        for (uint i = 0; i < shot["sun_shadow"].data.size(); ++i) {
            const uvec2 pixel(i % shot.frame.size.x, i / shot.frame.size.x);
            if (glm::dot(dvec3(shot["normal"].rgb(pixel)), glm::normalize(kYardSun)) < 0.2) continue;
            ++facing;
            ASSERT_GT(shot["sun_shadow"].at(pixel), 0.98) << radius;
        }
        EXPECT_GT(facing, 2000);
    }
}

TEST(SunShadows, CellCullingAndOrderChangeNothing) {
    const Yard yard;
    const std::vector<std::pair<dvec3, SettingTexts>> cases{
        {{-3, 4, 8}, {}},
        {{-0.8, 0.3, 1}, {{"shadows.near_tiles", "3"}}},
        {{9, 14, -3}, coarseCascade({{"shadows.cascade0.filter", "5x5"}})},
        {{-15, 1, 6}, {{"sun.direction", "1,0.15,-0.4"}, {"shadows.cascades", "4"}}},
        {{2, 6, 9}, {{"sun.direction", "0,1,0"}, {"quality", "medium"}}},
        {{2, 6, 9}, {{"sun.direction", "1,-0.3,0"}}}};
    for (const auto& [eye, settings] : cases) {
        const auto shadowWith = [&, &eye = eye, &settings = settings](SettingTexts more) {
            more.insert(settings.begin(), settings.end());
            return shoot(sunlitView(yard.scene, eye, {0, 0.5, 0}, more), {"sun_shadow"})["sun_shadow"];
        };
        const Values plain = shadowWith({{"shadows.cell_culling", "false"}});
        EXPECT_LT(std::ranges::min(plain.data), 0.2) << eye.x;
        EXPECT_EQ(shadowWith({}), plain) << eye.x;
        EXPECT_EQ(shadowWith({{"shadows.near_first", "true"}}), plain) << eye.x;
    }
}

TEST(SunShadows, ResolvesTouchOnlyWhatTheViewsShow) {
    const Yard yard;
    const std::vector<std::string> buffers{"depth", "shadow_cascade", "shadow_cells", "shadow_texels_per_pixel",
                                           "sun_shadow@sun/cascade2/resolve"};
    const Shot all = shoot(yard.view({{"shadows.cell_culling", "false"}}), buffers);
    const Shot culled = shoot(yard.view(), buffers);
    const auto surfaces =
        static_cast<double>(std::ranges::count_if(all["depth"].data, [](float depth) { return std::isfinite(depth); }));
    const auto inBoxes = static_cast<double>(std::ranges::count(culled["shadow_cells"].data, 3));

    // Each pixel is in one cascade's range of depth, so three resolves cost what one does.
    EXPECT_NEAR(all.frame.statistics.at("shadow_resolve.pixels"), surfaces, 0.01 * surfaces);
    EXPECT_NEAR(culled.frame.statistics.at("shadow_resolve.pixels"), inBoxes, 0.01 * inBoxes);
    EXPECT_LT(inBoxes, 0.6 * surfaces);

    // The floor is no caster, and the near cascade has no use for the far boxes.
    EXPECT_GE(all.frame.statistics.at("shadow_casters.draws"), yard.boxes.size());
    EXPECT_LT(all.frame.statistics.at("shadow_casters.draws"), 3 * yard.boxes.size());

    const uvec2 near = all.pixelOf(shadowOfPoint({-1, 0.7, 0.3}));
    const uvec2 far = all.pixelOf(shadowOfPoint({2, 2, -8.3}));
    EXPECT_LT(all["shadow_cascade"].at(near), 3);
    EXPECT_EQ(all["shadow_cascade"].at(far), 3);
    EXPECT_EQ(all["sun_shadow@sun/cascade2/resolve"].at(near), 1);
    EXPECT_LT(all["sun_shadow@sun/cascade2/resolve"].at(far), 0.5);
    EXPECT_GE(all["shadow_texels_per_pixel"].at(near), 1);
    EXPECT_GE(all["shadow_texels_per_pixel"].at(far), 1);
}

TEST(SunShadows, FourLightsKeepToTheirChannels) {
    const std::array<dvec3, 4> toLights{{{1, 1, 0}, {-1, 1, 0}, {0, 1, 1}, {0, 1, -1}}};
    SceneBuilder builder;
    builder.floor(6);
    builder.box({0, 2, 0}, {0.5, 0.1, 0.5});
    for (const dvec3& toLight : toLights) builder.light({.type = LightType::directional}, dvec3(0), -toLight);
    const Shot shot = shoot(viewOf(builder.upload(), {0, 9, 0}, dvec3(0)), {"white_buffer"});
    for (uint light = 0; light < 4; ++light) {
        const uvec2 pixel = shot.pixelOf(shadowOfPoint({0, 2, 0}, 0, toLights[light]));
        for (uint channel = 0; channel < 4; ++channel) {
            EXPECT_EQ(shot["white_buffer"].at(pixel, channel), channel == light ? 0 : 1) << light << ' ' << channel;
        }
    }

    builder.scene.nodes.back().castsShadows = false;
    const Shot unshadowed = shoot(viewOf(builder.upload(), {0, 9, 0}, dvec3(0)), {"white_buffer"});
    EXPECT_EQ(unshadowed["white_buffer"].at(shot.pixelOf(shadowOfPoint({0, 2, 0}, 0, toLights[3])), 3), 1);
}

TEST(SunShadows, EachCasterShadowsOnlyItsReceivers) {
    // A strip of floor for each receiver along X, and across them a beam for each caster.
    const std::array receivers{ShadowRole::standard, ShadowRole::bakedReceiver, ShadowRole::background,
                               ShadowRole::minorCharacter};
    const std::array casters{ShadowRole::standard, ShadowRole::hiddenCaster, ShadowRole::minorCharacter};
    constexpr std::array<std::array<float, 4>, 3> kLit{{{0, 0, 0, 0}, {0, 1, 0, 0}, {1, 1, 0, 1}}};
    const auto crossing = [](uint caster, uint receiver) { return dvec3(2.0 * caster - 2, 0, receiver - 1.5); };
    SceneBuilder builder;
    for (uint i = 0; i < receivers.size(); ++i) {
        builder.scene.nodes[builder.quad(crossing(1, i), {0, 1, 0}, {4, 0.5})].shadowRole = receivers[i];
    }
    for (uint i = 0; i < casters.size(); ++i) {
        builder.scene.nodes[builder.box({crossing(i, 0).x + 1, 1, 0}, {0.2, 0.05, 2})].shadowRole = casters[i];
    }
    const std::shared_ptr<const GpuScene> scene = builder.upload();

    for (const char* cascades : {"1", "3"}) {
        const Shot shot =
            shoot(sunlitView(scene, {0, 8, 3}, dvec3(0), {{"sun.direction", "1,1,0"}, {"shadows.cascades", cascades}}),
                  {"sun_shadow", "depth", "depth_stencil", "depth_stencil@gbuffer"});
        for (uint caster = 0; caster < casters.size(); ++caster) {
            for (uint receiver = 0; receiver < receivers.size(); ++receiver) {
                EXPECT_EQ(sunAt(shot, crossing(caster, receiver)), kLit[caster][receiver]) << caster << ' ' << receiver;
            }
        }
        const uvec2 hidden = shot.pixelOf({1, 1, 0});
        EXPECT_NEAR(pointBehindPixel(shot, dvec2(hidden) + 0.5, shot["depth"].at(hidden)).y, 0, 1e-3);
        EXPECT_EQ(shot["depth_stencil"], shot["depth_stencil@gbuffer"]);
    }
}

TEST(SunShadows, HolesAndGlassLetTheSunThrough) {
    SceneBuilder builder;
    builder.floor(6);
    Material lattice = lambert();
    lattice.alphaMode = AlphaMode::mask;
    lattice.texture(TextureSlot::baseColor) = builder.texture({2, 2}, {uvec4(255), uvec4(0), uvec4(0), uvec4(255)});
    builder.quad({0, 4, 0}, {0, 1, 0}, {1, 1}, lattice);
    Material glass = lambert();
    glass.transmission = 1;
    builder.quad({0, 4, 2}, {0, 1, 0}, {1, 0.5}, glass);

    const Shot shot = shoot(sunlitView(builder.upload(), {-3, 3.5, 4}, shadowOfPoint({0, 4, 0.5})), {"sun_shadow"});
    EXPECT_EQ(sunAt(shot, shadowOfPoint({-0.5, 4, -0.5})), 0);
    EXPECT_EQ(sunAt(shot, shadowOfPoint({0.5, 4, -0.5})), 1);
    EXPECT_EQ(sunAt(shot, shadowOfPoint({-0.5, 4, 0.5})), 1);
    EXPECT_EQ(sunAt(shot, shadowOfPoint({0.5, 4, 0.5})), 0);
    EXPECT_EQ(sunAt(shot, shadowOfPoint({0, 4, 2})), 1);
}

TEST(SunShadows, StainedGlassColoursOnlyWhatLiesBehindIt) {
    const vec3 color(0.8, 0.4, 0.2);
    Material glass = lambert(color);
    glass.transmission = 1;
    SceneBuilder builder;
    builder.floor(6);
    builder.quad({0, 2, 0}, {0, 1, 0}, {1, 1}, glass);
    const dvec3 above = shadowOfPoint({0.5, 2, 0.5}, 3);
    builder.quad(above, {0, 1, 0}, {0.2, 0.2});
    const std::shared_ptr<const GpuScene> scene = builder.upload();

    const Shot tinted = shoot(sunlitView(scene, {-4, 7, 5}, {0, 1, 0}), {"local_diffuse"});
    const Shot plain = shoot(sunlitView(scene, {-4, 7, 5}, {0, 1, 0}, {{"shadows.tint", "false"}}), {"local_diffuse"});
    const auto tintAt = [&](dvec3 point) {
        return tinted["local_diffuse"].rgb(plain.pixelOf(point)) / plain["local_diffuse"].rgb(plain.pixelOf(point));
    };
    EXPECT_LT(glm::distance(tintAt(shadowOfPoint({-0.4, 2, -0.4})), color), 0.03);
    EXPECT_EQ(tintAt(above), vec3(1));
    EXPECT_EQ(tintAt({1.5, 0, 1.5}), vec3(1));
}

TEST(SunShadows, EdgeDoesNotCrawlAsTheCameraMoves) {
    // The camera moves by whole pixels, which are no whole texels, and far enough for the map to follow. Each
    // picture must be the first one shifted, down to the steps of the texels along the edge.
    const StraightEdge edge;
    constexpr double kPixel = 1.0 / 32;
    constexpr uint kStep = 7;
    for (const char* cache : {"false", "true"}) {
        Renderer renderer(device());
        std::vector<Shot> shots;
        for (uint frame = 0; frame < 8; ++frame) {
            FrameRequest request = edge.view(coarseCascade({{"shadows.cache", cache}}), {0, 0, frame * kStep * kPixel});
            request.camera.lens = Orthographic{request.size.y * kPixel};
            shots.push_back(shoot(renderer, request, {"sun_shadow", "sun/cascade0/map"}));
            for (uint row = 0; row + frame * kStep < request.size.y; ++row) {
                ASSERT_NEAR(StraightEdge::profile(shots.back(), row).position,
                            StraightEdge::profile(shots[0], row + frame * kStep).position, 0.05);
            }
        }
        EXPECT_NE(shots.back()["sun/cascade0/map"], shots[0]["sun/cascade0/map"]);
    }
}

TEST(SunShadows, KeptMapsAreDrawnOnlyForWhatChanged) {
    SceneBuilder builder;
    builder.floor(6);
    builder.box({-1, 2, 0}, {0.5, 0.1, 0.5});
    builder.slide(builder.box({2, 2, -1}, {0.5, 0.1, 0.5}), {0, 0, 1});
    FrameRequest request =
        sunlitView(builder.upload(), {0, 8, 5}, dvec3(0), {{"quality", "medium"}, {"shadows.cascades", "1"}});
    Renderer renderer(device());
    const auto casterDraws = [&](dvec3 toSun = kYardSun) {
        const Shot shot = shoot(renderer, request, {"sun_shadow"});
        EXPECT_EQ(sunAt(shot, shadowOfPoint({-1, 2, 0}, 0, toSun)), 0);
        EXPECT_EQ(sunAt(shot, shadowOfPoint({2, 2, request.time - 1}, 0, toSun)), 0);
        EXPECT_EQ(sunAt(shot, shadowOfPoint({2, 2, request.time - 2}, 0, toSun)), 1);
        return shot.frame.statistics.at("shadow_casters.draws");
    };
    EXPECT_EQ(casterDraws(), 2);
    request.camera.eye = {0.5, 8, 5};
    EXPECT_EQ(casterDraws(), 0);
    request.time = 1;
    EXPECT_EQ(casterDraws(), 1);
    EXPECT_EQ(casterDraws(), 0);
    EXPECT_NO_THROW(shoot(renderer, request, {"sun/cascade0/draw_casters", "sun/cascade0/map"}));

    // What moves while the camera looks away is drawn when it looks back.
    FrameRequest away = request;
    away.camera.target = {0.5, 20, 0};
    away.time = request.time = 2;
    EXPECT_EQ(shoot(renderer, away, {}).frame.statistics.at("shadow_casters.draws"), 0);
    EXPECT_EQ(casterDraws(), 1);

    request.settings.set("sun.direction", "-0.7,1,0");
    EXPECT_EQ(casterDraws({-0.7, 1, 0}), 2);
}

TEST(SunShadows, KeptMapScrollsAndDrawsOnlyTheStripThatItUncovers) {
    SceneBuilder builder;
    builder.floor(20);
    for (int i = 0; i < 15 * 15; ++i) builder.box({i % 15 - 7, 0.3, static_cast<int>(i / 15) - 7}, {0.2, 0.3, 0.1});
    const std::shared_ptr<const GpuScene> scene = builder.upload();

    Renderer keeping(device());
    dvec3 target(0);
    std::vector<double> draws;
    // Along each of the light's axes, both ways.
    for (const dvec3 step : {dvec3(0), dvec3(2.5, 0, 0), dvec3(0, 0, 2.5), dvec3(-2.5, 0, 0), dvec3(0, 0, -2.5)}) {
        target += step;
        FrameRequest request =
            sunlitView(scene, target + dvec3(0, 5, 0), target,
                       {{"sun.direction", "0.3,1,0"}, {"shadows.cascades", "1"}, {"shadows.cache", "true"}});
        request.camera.lens = Orthographic{5};
        const Shot kept = shoot(keeping, request, {"sun_shadow"});
        draws.push_back(kept.frame.statistics.at("shadow_casters.draws"));
        EXPECT_EQ(kept.ran("sun/cascade0/scroll"), draws.size() > 1);
        EXPECT_GT(draws.back(), 0);
        if (draws.size() > 1) {
            EXPECT_LT(draws.back(), draws[0] / 2);
        }

        const Values whole = shoot(request, {"sun_shadow"})["sun_shadow"];
        for (size_t i = 0; i < whole.data.size(); ++i) ASSERT_NEAR(kept["sun_shadow"].data[i], whole.data[i], 0.3);
    }
}

TEST(SunShadows, CoarseMapDrawsOnlyWhatMovesAgain) {
    SceneBuilder builder;
    builder.floor(4);
    builder.box({-1, 1, 0}, dvec3(0.5));
    builder.slide(builder.box({1, 1, -1}, dvec3(0.5)), {0, 0, 0.2});
    FrameRequest request = sunlitView(builder.upload(), {0, 8, 5}, dvec3(0), {{"quality", "low"}});
    Renderer renderer(device());
    const Shot first = shoot(renderer, request, {"coarse_shadow_map"});
    request.time = 5;
    const Shot second = shoot(renderer, request, {"coarse_shadow_map"});
    EXPECT_TRUE(first.ran("coarse_shadow"));
    EXPECT_FALSE(second.ran("coarse_shadow"));
    EXPECT_NE(second["coarse_shadow_map"], first["coarse_shadow_map"]);
    EXPECT_EQ(second["coarse_shadow_map"], shoot(request, {"coarse_shadow_map"})["coarse_shadow_map"]);
}

TEST(SunShadows, NothingToShadowLeavesAllWhite) {
    SceneBuilder onlyFloor;
    onlyFloor.floor(3);
    for (const SceneBuilder& builder : {SceneBuilder{}, onlyFloor}) {
        const Shot shot = shoot(sunlitView(builder.upload(), {0, 2, 3}, dvec3(0)), {"white_buffer", "shadow_cells"});
        EXPECT_EQ(std::ranges::min(shot["white_buffer"].data), 1);
        EXPECT_EQ(shot.frame.statistics.at("shadow_resolve.pixels"), 0);
    }
}

}  // namespace
}  // namespace farframe::render::test
