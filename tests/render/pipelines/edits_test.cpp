#include "render/scene/edits/parts.h"
#include "render/scene/gpu/scene_layout.h"
#include "tests/render/pipelines/each_pipeline.h"
#include "tests/render/pipelines/edited_world.h"
#include "tests/render/support/errors.h"

namespace farframe::render::test {
namespace {

FrameRequest overTheWorld(const std::string& pipeline = "clustered") {
    FrameRequest request = viewOf(EditedWorld::base(), {5, 8, 9}, {0, 0.5, 0}, {{"probes", "false"}}, {160, 120});
    request.pipeline = pipeline;
    return request;
}

FrameRequest withEdits(FrameRequest request, Edits edits) {
    if (std::ranges::any_of(edits.additions, [](const auto& entry) { return entry.second.model.has_value(); }))
        request.models = {EditedWorld::mug()};
    request.edits = std::make_shared<Edits>(std::move(edits));
    return request;
}

NodeOverride mugAt(dvec3 place) {
    return {.translation = place, .scale = dvec3(0.001)};
}

/// Edges may fall either way, since the world's origin on the device and the shadows' texels follow the bounds.
int differencesAwayFromEdges(const Values& seen, const Values& expected, float tolerance, int reach) {
    const auto differ = [&](float a, float b) { return a != b && !(std::abs(a - b) <= tolerance); };
    int count = 0;
    for (int y = reach; y < static_cast<int>(seen.size.y) - reach; ++y) {
        for (int x = reach; x < static_cast<int>(seen.size.x) - reach; ++x) {
            for (uint channel = 0; channel < seen.channels; ++channel) {
                const float wanted = expected.at(x, y, channel);
                bool isEdge = false;
                for (int dy = -reach; dy <= reach; ++dy) {
                    for (int dx = -reach; dx <= reach; ++dx)
                        isEdge |= differ(expected.at(x + dx, y + dy, channel), wanted);
                }
                count += !isEdge && differ(seen.at(x, y, channel), wanted) ? 1 : 0;
            }
        }
    }
    return count;
}

TEST(Edits, AtRandomGiveTheBuffersOfTheSceneSavedThatWay) {
    const std::vector<std::string> buffers{"depth", "normal", "base_color", "sun_shadow"};
    for (uint seed = 1; seed <= 4; ++seed) {
        EditedWorld world(seed);
        Renderer live(device()), stills(device());
        FrameRequest liveRequest = overTheWorld(), stillRequest = overTheWorld();
        liveRequest.exact = false;
        liveRequest.settings.set("lod.error_pixels", "0");
        stillRequest.fresh = stillRequest.tapsOnly = true;
        for (int round = 0; round < 8; ++round) {
            for (int change = 0; change < 3; ++change) world.changeSomething();
            const Shot expected = shoot(world.saved(overTheWorld()), buffers);
            for (const Shot& seen :
                 {shoot(live, world.edit(liveRequest), buffers), shoot(stills, world.edit(stillRequest), buffers)}) {
                SCOPED_TRACE(fmt::format("seed {}, round {}", seed, round));
                // A few pixels' centres lie on an edge to within rounding.
                EXPECT_LE(differencesAwayFromEdges(seen["depth"], expected["depth"], 1e-3F, 0), 6);
                EXPECT_LE(differencesAwayFromEdges(seen["normal"], expected["normal"], 0.01F, 0), 18);
                EXPECT_LE(differencesAwayFromEdges(seen["base_color"], expected["base_color"], 0.01F, 0), 18);
                EXPECT_EQ(differencesAwayFromEdges(seen["sun_shadow"], expected["sun_shadow"], 0.25F, 1), 0);
            }
        }
    }
}

using EditsInEach = EachPipeline;
FOR_EACH_PIPELINE(EditsInEach);

TEST_P(EditsInEach, WhatIsHiddenOrMovedInALiveViewLeavesNoShadowAndNoHole) {
    SceneBuilder builder;
    builder.floor(6);
    const uint wall = builder.box({0, 2, 3}, {4, 2, 0.1});
    const uint crate = builder.box({-1, 1, 0}, dvec3(0.5));
    builder.light({.intensity = 20}, {0, 4, -1});
    FrameRequest request =
        requestFor(builder.upload(), {.eye = dvec3(0, 3, 9), .target = dvec3(0)}, {{"exposure", "0"}});
    request.settings.set("environment.intensity", "0");
    request.settings.set("motion_blur.shutter", "0");
    Renderer live(device());
    shoot(live, request, {"final"});
    shoot(live, withEdits(request, {.nodes = {{"1", {.visible = false}}, {"2", {.translation = dvec3(0, 1, 1)}}}}), {});
    const Shot seen =
        shoot(live, withEdits(request, {.nodes = {{"1", {.visible = false}}, {"2", {.translation = dvec3(2, 1, 0)}}}}),
              {"final"});

    builder.scene.nodes[wall].visible = false;
    builder.scene.nodes[crate].transform.translation = {2, 1, 0};
    request.scene = builder.upload();
    EXPECT_EQ(differencesAwayFromEdges(seen["final"], shoot(request, {"final"})["final"], 12, 1), 0);
}

TEST_P(EditsInEach, AStillHasTheSameBytesWhateverCameBefore) {
    FrameRequest request = overTheWorld(GetParam());
    request.size = {96, 72};
    request.settings = Settings(SettingTexts{{"probes.count", "200"}, {"quality", "medium"}});
    request.fresh = request.tapsOnly = true;
    request.framesToCome = 0;
    Renderer warm(device());
    EditedWorld world(7);
    const std::vector<std::vector<std::string>> choices{
        {"final", "depth"}, {"final"}, {"object_id"}, {"final"}, {"all"}};
    for (int round = 0; round < 10; ++round) {
        if (round % 3 == 1) world.changeSomething();
        if (round == 6) request.settings.set("sun.direction", "-1,1,0");
        request.camera.eye->x -= 1;
        const std::vector<std::string>& buffers = choices[round % choices.size()];
        const Shot seen = shoot(warm, world.edit(request), buffers);
        FrameRequest whole = world.edit(request);
        whole.tapsOnly = false;
        for (const auto& [address, values] : shoot(whole, buffers).buffers) {
            if (!seen.buffers.contains(address)) continue;  // the first to show probes lists how they are lit
            const std::vector<float>& own = seen[address].data;
            EXPECT_TRUE(std::ranges::equal(std::as_bytes(std::span(own)), std::as_bytes(std::span(values.data))))
                << address << " in round " << round;
        }
    }
}

TEST_P(EditsInEach, AStillRunsOnlyThePassesThatItsBuffersNeed) {
    FrameRequest request = overTheWorld(GetParam());
    request.fresh = request.tapsOnly = true;
    Renderer renderer(device());
    const Shot surfaces = shoot(renderer, request, {"depth", "object_id"});
    EXPECT_TRUE(surfaces.hasPass("environment")) << "the whole pipeline is still listed";
    for (const char* pass : {"environment", "gbuffer", "opaque", "shadow_map", "tonemap"})
        EXPECT_FALSE(surfaces.ran(pass));
    EXPECT_GT(surfaces.frame.statistics.at("draw_arguments.triangles"), 0);
    EXPECT_FALSE(shoot(renderer, request, {"draw_arguments"}).ran("environment"));
    EXPECT_TRUE(shoot(renderer, request, {"final"}).ran("environment"));
    EXPECT_FALSE(shoot(renderer, request, {"final"}).ran("environment")) << "the filtered sky is kept";
}

TEST_P(EditsInEach, LabelsAreInheritedAndIdsOutliveOtherAdditions) {
    Edits edits{.additions = {{0, {.name = "first", .model = 0}}, {3, {.name = "second", .model = 0}}},
                .nodes = {{"first", mugAt({0, 0, -4})},
                          {"second", mugAt({3.5, 0, -4.5})},
                          {"1", {.label = 5}},
                          {"3", {.label = 0}},
                          {"5", {.label = 8}},
                          {"second/handle", {.label = 4'000'000}}}};
    for (const bool withFirst : {true, false}) {
        if (!withFirst) edits.additions.erase(0), edits.nodes.erase("first");
        FrameRequest request = withEdits(overTheWorld(GetParam()), edits);
        request.taps = {{.address = "object_id"}};
        const Shot shot = shoot(request, {"label", "front_label"});
        EXPECT_EQ(shot["label"].at(shot.pixelOf({-3, 1, 0})), 5);
        EXPECT_EQ(shot["label"].at(shot.pixelOf({-1.875, 1.75, 0})), 5) << "from its parent";
        EXPECT_EQ(shot["label"].at(shot.pixelOf({-1.03, 2.5, 0})), 0) << "its own";
        EXPECT_EQ(shot["label"].at(shot.pixelOf({0.5, 1, 3.1})), 0);
        EXPECT_EQ(shot["front_label"].at(shot.pixelOf({0.5, 1, 3.1})), 8);
        const uvec2 handle = shot.pixelOf({3.92, 0.45, -4.45});
        EXPECT_EQ(shot["label"].at(handle), 4'000'000);
        uint id = 0;
        std::memcpy(&id, &shot.frame.taps[0].bytes[4 * (handle.y * 160 + handle.x)], sizeof id);
        EXPECT_EQ(id, 1'000'300'002U);
        EXPECT_EQ(shot.frame.description->scene.addedNodes.at(1'000'300'002U), "second/handle");
    }
}

TEST_P(EditsInEach, ACutTakesAwayOneSideAndItsShadow) {
    SceneBuilder builder;
    builder.floor(4);
    builder.box({0, 3.5, 0}, {4, 0.5, 4});
    FrameRequest request = requestFor(builder.upload(), {.eye = dvec3(0, 9, 0.1), .target = dvec3(0)},
                                      {{"exposure", "0"}, {"sun.direction", "0,1,0"}, {"environment.intensity", "0"}});
    Renderer live(device());
    const Shot roofed = shoot(live, request, {"depth", "final"});
    EXPECT_NEAR(roofed["depth"].at(48, 36), 5, 0.01);
    request.settings.set("cut", "true");
    const Shot open = shoot(live, request, {"depth", "final"});
    EXPECT_NEAR(open["depth"].at(48, 36), 9, 0.01);
    EXPECT_NEAR(open["final"].at(48, 36), roofed["final"].at(48, 36), 3) << "the floor is lit as the roof was";
}

TEST_P(EditsInEach, AnOutlineLiesRoundItsNodeAndChangesNothingElse) {
    const FrameRequest request =
        withEdits(overTheWorld(GetParam()), {.nodes = {{"4", {.translation = dvec3(2, 2, -2)}}}});
    const Shot plain = shoot(request, {"final", "object_id"});
    const Shot outlined =
        shoot(withEdits(request, {.nodes = {{"4", {.translation = dvec3(2, 2, -2), .outlined = true}}}}),
              {"final", "unoutlined"});
    EXPECT_EQ(outlined["unoutlined"], plain["final"]);
    const auto isNear = [&](int x, int y, int reach) {
        bool near = false;
        for (int dy = -reach; dy <= reach; ++dy) {
            for (int dx = -reach; dx <= reach; ++dx) near |= plain["object_id"].at(x + dx, y + dy) == 5;
        }
        return near;
    };
    int line = 0;
    for (int y = 3; y < 117; ++y) {
        for (int x = 3; x < 157; ++x) {
            const bool changed = outlined["final"].rgb(uvec2(x, y)) != plain["final"].rgb(uvec2(x, y));
            line += changed ? 1 : 0;
            ASSERT_TRUE(!changed || (isNear(x, y, 2) && !isNear(x, y, 0))) << x << ", " << y;
        }
    }
    EXPECT_GT(line, 60);
}

TEST(Edits, MotionLeadsBackFromANodesFirstMoveOnAndToATarget) {
    const auto moved = [](double x) {
        return withEdits(overTheWorld(), {.nodes = {{"4", {.translation = dvec3(x, 0.6, -2)}},
                                                    {"7", {.translation = dvec3(x - 4, 0.5, 3)}}}});
    };
    const auto expectMotion = [](const Shot& shot, const Shot& other, double from, double to) {
        for (const dvec3 offset : {dvec3(0.19, 1.17, -2), dvec3(-4, 1, 3)}) {
            const dvec3 point = offset + dvec3(from, 0, 0);
            const dvec2 way = other.project(offset + dvec3(to, 0, 0)) - shot.project(point);
            EXPECT_NEAR(shot["motion"].at(shot.pixelOf(point), 0), way.x, 0.1);
            EXPECT_NEAR(shot["motion"].at(shot.pixelOf(point), 1), way.y, 0.1);
        }
    };
    Renderer live(device());
    const Shot before = shoot(live, overTheWorld(), {});
    expectMotion(shoot(live, moved(2.5), {"motion"}), before, 2.5, 2);
    expectMotion(shoot(live, moved(2.25), {"motion"}), before, 2.25, 2.5);

    FrameRequest target = moved(2.5), request = overTheWorld();
    target.camera.eye->x += 0.5;
    request.fresh = true;
    request.motionTarget = std::make_shared<FrameRequest>(target);
    expectMotion(shoot(request, {"motion"}), shoot(target, {}), 2, 2.5);
}

TEST(Edits, MovingAgainLaysOutAndCapturesNothingAndCopiesShareTheirData) {
    FrameRequest request = overTheWorld();
    request.settings = Settings(SettingTexts{{"probes.count", "200"}, {"antialiasing", "none"}});
    Edits edits{.nodes = {{"1", {.translation = dvec3(0, 1, 0)}}}};
    for (uint slot = 0; slot < 50; ++slot) {
        edits.additions[slot] = {.name = std::to_string(1000 + slot), .model = 0};
        edits.nodes[std::to_string(1000 + slot)] = mugAt({0.1 * slot, 0, 0});
    }
    Renderer renderer(device());
    const Shot first = shoot(renderer, withEdits(request, edits), {});
    EXPECT_EQ(first.frame.statistics.at("probes.relit"), 1);
    const GpuScene& joined = *first.frame.scene;
    EXPECT_EQ(joined.materials().textures().back(), EditedWorld::mug()->materials().textures().back());
    EXPECT_EQ(joined.geometry().pools.back().vertices, EditedWorld::mug()->geometry().pools.back().vertices);
    EXPECT_EQ(joined.geometry().table.size(),
              EditedWorld::base()->geometry().table.size() + EditedWorld::mug()->geometry().table.size());
    for (const double x : {1.0, 40.0}) {
        edits.nodes["1"].translation->x = x;
        const Shot again = shoot(renderer, withEdits(request, edits), {});
        EXPECT_EQ(again.frame.scene, first.frame.scene);
        EXPECT_EQ(again.frame.statistics.at("probes.relit"), 0);
    }
}

TEST(Edits, ProbesLetTheSkyInWhereARoofWasHidden) {
    SceneBuilder builder;
    builder.floor(2, lambert(vec3(0.2F)));
    for (const dvec3 side : {dvec3(2, 0, 0), dvec3(-2, 0, 0), dvec3(0, 0, 2), dvec3(0, 0, -2)})
        builder.box(side + dvec3(0, 1, 0), dvec3(2, 1, 2) - 0.95 * glm::abs(side), lambert(vec3(0.2F)));
    const uint roof = builder.box({0, 2, 0}, {2, 0.05, 2});
    FrameRequest request = viewOf(builder.upload(), {0, 1.5, 1}, dvec3(0),
                                  {{"probes.count", "300"}, {"sun.intensity", "0"}, {"ao", "none"}});
    request.environment = uniformEnvironment(vec3(1));
    Renderer live(device());
    const float roofed = shoot(live, request, {"hdr"})["hdr"].at(64, 48);
    const float opened =
        shoot(live, withEdits(request, {.nodes = {{std::to_string(roof), {.visible = false}}}}), {"hdr"})["hdr"].at(64,
                                                                                                                    48);
    // The form factor from the floor's middle to the opening is 0.55, and the walls add a little.
    EXPECT_NEAR(opened, 0.2 * 0.58, 0.025);
    EXPECT_LT(roofed, 0.1 * opened);
}

TEST(Edits, LightsAndMaterialsGiveTheRadianceOfTheirNewValues) {
    SceneBuilder builder;
    builder.floor(5);
    builder.light({.name = "bulb", .intensity = 0}, {-3, 1, 0});
    FrameRequest request = viewOf(builder.upload(), {0, 9, 0.1}, dvec3(0),
                                  {{"exposure", "0"}, {"sun.intensity", "0"}, {"environment.intensity", "0"}});
    const Edits edits{.additions = {{0, {.name = "spot", .light = Light{.type = LightType::spot}}}},
                      .nodes = {{"spot", {.translation = dvec3(3, 2, 0), .rotation = upTo({0, 0, -1})}}},
                      .materials = {{"0", {.color = vec3(0.5F), .emissive = vec3(0, 0, 2)}}},
                      .lights = {{"bulb", {vec3(1, 0, 0), 3}}, {"spot", {vec3(0, 1, 0), 8}}}};
    const Shot shot = shoot(withEdits(request, edits), {"hdr"});
    const float pi = glm::pi<float>();
    EXPECT_NEAR(shot["hdr"].at(shot.pixelOf({-3, 0, 0}), 0), 0.5F * 3 / pi, 0.02);
    EXPECT_NEAR(shot["hdr"].at(shot.pixelOf({3, 0, 0}), 1), 0.5F * 8 / 4 / pi, 0.015);
    EXPECT_NEAR(shot["hdr"].at(shot.pixelOf({0, 0, 2}), 2), 2, 0.05);
}

TEST(Edits, AnEditedMaterialReadsTheSameMipsAtTrianglesEdges) {
    SceneBuilder builder;
    Material striped = lambert();
    TextureRef& map = striped.texture(TextureSlot::baseColor).emplace();
    map.uvTransform[0][0] = map.uvTransform[1][1] = 3;
    Texture& levels = builder.scene.textures.emplace_back(Texture{.size = uvec2(64)});
    for (uint mip = 0; mip < 7; ++mip) levels.mips.emplace_back(size_t{4} << 2 * (6 - mip), std::byte(255 - 40 * mip));
    builder.floor(2, striped);
    const FrameRequest request = viewOf(builder.upload(), {1, 4, 3}, dvec3(0));
    const Shot edited = shoot(withEdits(request, {.materials = {{"0", {.roughness = 1}}}}), {"base_color"});
    EXPECT_LT(largestDifference(edited["base_color"], shoot(request, {"base_color"})["base_color"]), 0.05);
}

TEST(Edits, StartFromNothingAtAnyDistance) {
    for (const double far : {0.0, 6e6}) {
        FrameRequest request = viewOf(SceneBuilder().upload(), {far, 0.4, 3}, {far, 0.4, 0});
        const Edits edits{.additions = {{0, {.name = "mug", .model = 0}}}, .nodes = {{"mug", mugAt({far, 0, 0})}}};
        EXPECT_NEAR(shoot(withEdits(request, edits), {"depth"})["depth"].at(64, 48), 2.7, 1e-4);
    }
}

TEST(Edits, NodesAreListedWithTheirPlacesAndBounds) {
    const FrameRequest request = withEdits(
        overTheWorld(), {.additions = {{2, {.name = "Mug", .parent = "tray", .model = 0}}, {4, {.name = "tray"}}},
                         .nodes = {{"tray", {.translation = dvec3(10, 0, 0), .label = 6}},
                                   {"/tray/Mug", mugAt({0, 1, 0})},
                                   {"tray/handle", {.visible = false}}}});
    const auto list = [&](const NodeQuery& query) {
        std::vector<NodeInfo> nodes;
        Renderer(device()).listNodes(request, query, [&](const NodeInfo& node, uint) { nodes.push_back(node); });
        return nodes;
    };
    const NodeInfo mug = list({NodeQuery::NameHolds{"mU"}}).at(0);
    EXPECT_EQ(mug.path, "/tray/Mug");
    EXPECT_EQ(mug.parentId, kFirstAddedId + 4 * kIdsPerSlot);
    EXPECT_EQ(mug.label, 6);
    EXPECT_LT(glm::distance(mug.bounds.min, {9.7, 1, -0.3}) + glm::distance(mug.bounds.max, {10.3, 1.8, 0.3}), 1e-6);
    EXPECT_EQ(list({NodeQuery::ChildrenOf{mug.id}}).at(0).materials, std::vector<std::string>{"Mug/glaze"});
    EXPECT_FALSE(list({NodeQuery::WithKey{"handle"}}).at(0).shown);
    EXPECT_EQ(list({}).size(), 13);
    EXPECT_EQ(list({.first = 11, .count = 1}).at(0).parentId, mug.id);
}

TEST(Edits, ThatCannotBeMadeAreRefusedByNameAndChangeNothing) {
    Renderer renderer(device());
    const Shot before = shoot(renderer, overTheWorld(), {"depth"});
    const std::map<uint, Addition> two{{0, {.name = "a", .model = 0}}, {1, {.name = "b", .model = 0}}};
    const std::vector<std::pair<Edits, std::string>> cases{
        {{.additions = two, .nodes = {{"handel", {.label = 1}}}}, "did you mean 'handle'"},
        {{.additions = two, .nodes = {{"handle", {.label = 1}}}}, "fits 2 nodes; say which, as in '#1000000001'"},
        {{.additions = two, .materials = {{"glaze", {.metallic = 1}}}}, "'a/glaze' or 'b/glaze'"},
        {{.nodes = {{"#99", {.label = 1}}}}, "no node '#99'"},
        {{.lights = {{"1", {.intensity = 1}}}}, "no light '1'"},
        {{.nodes = {{"6", {.weights = {1, 2}}}}}, "has 1 morph targets"},
        {{.nodes = {{"1", {.scale = dvec3(1e15)}}}}, "reaches past"},
        {{.additions = {{0, {.name = "a", .parent = "b"}}, {1, {.name = "b", .parent = "a"}}}}, "cycle"},
        {{.additions = {{0, {.name = "a", .parent = "a/handle", .model = 0}}}}, "cycle"},
        {{.additions = {{0, {.name = "a", .parent = "nowhere"}}}}, "'nowhere'"},
        {{.additions = {{0, {.name = "a"}}, {1, {.name = "a"}}}}, "Two additions"},
        {{.additions = {{10'000, {.name = "a"}}}}, "below 10000"}};
    for (const auto& refused : cases)
        EXPECT_TRUE(failsWith([&] { renderer.render(withEdits(overTheWorld(), refused.first)); }, refused.second));
    EXPECT_EQ(shoot(renderer, overTheWorld(), {"depth"})["depth"], before["depth"]);
}

TEST_P(EditsInEach, TheSettingsThatAreIgnoredDoNotDependOnTheFrame) {
    FrameRequest request = overTheWorld(GetParam());
    request.settings = Settings(SettingTexts{{"probes", "false"}});
    request.exact = false;
    const std::vector<std::string> ignored = Renderer(device()).describe(request)->ignoredSettings;
    EXPECT_EQ(std::ranges::count(ignored, "forward.shadows"), GetParam() == "forward" ? 0 : 1);
    EXPECT_EQ(std::ranges::count(ignored, "ao"), GetParam() == "clustered" ? 0 : 1);
    Renderer renderer(device());
    for (int frame = 0; frame < 6; ++frame) {
        if (frame < 3) request.camera.eye->x += 0.1;
        request.settings.set("adaptive.target_fps", std::to_string(20 + std::min(frame, 4)));  // for a new description
        std::vector<std::string> changed;
        std::ranges::set_symmetric_difference(shoot(renderer, request, {}).frame.description->ignoredSettings, ignored,
                                              std::back_inserter(changed));
        ASSERT_EQ(changed, std::vector<std::string>()) << frame;
    }
}

}  // namespace
}  // namespace farframe::render::test
