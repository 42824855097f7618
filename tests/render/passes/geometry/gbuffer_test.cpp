#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {
namespace {

const SettingTexts kSurfacesOnly{{"environment.intensity", "0"}};

void expectSameVector(vec3 actual, vec3 expected, float tolerance) {
    EXPECT_LT(glm::distance(actual, expected), tolerance) << actual.x << ' ' << actual.y << ' ' << actual.z;
}

/// Where the ray through a pixel's centre meets the plane through `point`.
dvec3 pointOnPlane(const Shot& shot, uvec2 pixel, dvec3 point, dvec3 normal) {
    const Camera& camera = shot.frame.camera;
    const dmat4 worldFromClip = glm::inverse(camera.clipFromView * camera.viewFromWorld);
    const dvec2 clip = (dvec2(pixel) + 0.5) / dvec2(shot.frame.size) * 2.0 - 1.0;
    const dvec4 near = worldFromClip * dvec4(clip, 1, 1), far = worldFromClip * dvec4(clip, 0.25, 1);
    const dvec3 from = dvec3(near) / near.w, along = dvec3(far) / far.w - from;
    return from + along * (glm::dot(point - from, normal) / glm::dot(along, normal));
}

TEST(GBuffer, HoldsTheSurfacesOwnValuesAtAnyScaleAndPlace) {
    const dvec3 normal = glm::normalize(dvec3(0.3, 0.8, 0.5));
    for (const auto& [unit, center] :
         {std::pair(1.0, dvec3(0)), {1e-3, dvec3(0)}, {1e3, dvec3(0)}, {1.0, dvec3(6e6, 0, 4e6)}}) {
        SceneBuilder builder;
        builder.add(Node{});
        const uint node = builder.quad(center, normal, dvec2(unit), pbr({0.8, 0.4, 0.1}, 0.5, 0.25));
        const Shot shot =
            shoot(viewOf(builder.upload(), center + unit * dvec3(0, 2, 3), center, kSurfacesOnly, {127, 95}),
                  {"depth", "normal", "base_color", "object_id", "gbuffer_normal", "motion"});
        const uvec2 pixel(70, 50), empty(0);
        const double depth = -(shot.frame.camera.viewFromWorld * dvec4(pointOnPlane(shot, pixel, center, normal), 1)).z;
        EXPECT_NEAR(shot["depth"].at(pixel), depth, 1e-4 * depth);
        expectSameVector(shot["normal"].rgb(pixel), normal, 0.004F);
        expectSameVector(shot["base_color"].rgb(pixel), {0.8, 0.4, 0.1}, 0.006F);
        EXPECT_NEAR(shot["gbuffer_normal"].at(pixel, 3), 0.25, 0.001);
        EXPECT_EQ(shot["object_id"].at(pixel), node + 1);
        EXPECT_EQ(shot["motion"].at(pixel), 0);
        EXPECT_EQ(shot["depth"].at(empty), std::numeric_limits<float>::infinity());
        EXPECT_EQ(shot["object_id"].at(empty), 0);
    }
}

TEST(GBuffer, AnOrthographicCameraGivesTheDistanceAlongItsAxis) {
    SceneBuilder builder;
    builder.floor(5);
    FrameRequest request = viewOf(builder.upload(), {0, 4, 4}, dvec3(0), kSurfacesOnly);
    request.camera.lens = Orthographic{2};
    const Shot shot = shoot(request, {"depth"});
    // At 45 degrees, the floor is as much farther as the pixel is higher.
    for (const uint row : {0, 40, 95})
        EXPECT_NEAR(shot["depth"].at(9, row), std::sqrt(32) + 1 - (row + 0.5) / 48, 1e-4);
}

TEST(GBuffer, NormalsSurviveMirroringAndStretching) {
    Primitive ramp = quadShape();
    for (vec3& position : ramp.positions) position.y = position.x;
    ramp.normals.assign(4, glm::normalize(vec3(-1, 1, 0)));
    Primitive flat = ramp;
    flat.normals.clear();
    flat.tangents.clear();
    for (const Primitive& shape : {ramp, flat}) {
        SceneBuilder builder;
        builder.add(shape, lambert(), {.scale = {-2, 1, 1}});
        const Shot shot = shoot(viewOf(builder.upload(), {1, 5, 1}, dvec3(0), kSurfacesOnly), {"normal"});
        expectSameVector(shot["normal"].rgb({64, 48}), glm::normalize(vec3(1, 2, 0)), 0.004F);
    }
}

TEST(GBuffer, ANormalMapsGreenPointsUpTheImage) {
    SceneBuilder builder;
    Material bumpy = lambert();
    bumpy.texture(TextureSlot::normal) = builder.texture({1, 1}, {{191, 204, 207, 255}});
    builder.floor(1, bumpy);
    const Shot shot = shoot(viewOf(builder.upload(), {0, 3, 1}, dvec3(0), kSurfacesOnly), {"normal"});
    const vec3 mapped = glm::normalize(vec3(191, 204, 207) / 127.5F - 1.0F);
    expectSameVector(shot["normal"].rgb({64, 48}), {mapped.x, mapped.z, -mapped.y}, 0.006F);
}

TEST(GBuffer, MasksCutHolesAndOnlyDoubleSidedSurfacesShowTheirBacks) {
    SceneBuilder builder;
    Material holes = lambert();
    holes.alphaMode = AlphaMode::mask;
    holes.doubleSided = true;
    holes.texture(TextureSlot::baseColor) = builder.texture({2, 1}, {{255, 255, 255, 120}, {255, 255, 255, 135}});
    const uint masked = builder.floor(1, holes);
    builder.quad({0, -0.5, 0}, {0, 1, 0}, {1, 1});
    const Shot shot = shoot(viewOf(builder.upload(), {0, -4, 0.1}, dvec3(0), kSurfacesOnly), {"object_id", "normal"});
    EXPECT_EQ(shot["object_id"].at(shot.pixelOf({-0.5, 0, 0})), 0);
    EXPECT_EQ(shot["object_id"].at(shot.pixelOf({0.5, 0, 0})), masked + 1);
    expectSameVector(shot["normal"].rgb(shot.pixelOf({0.5, 0, 0})), {0, -1, 0}, 0.004F);
}

/// A wall at z = 0 that `animate` moves by (time, 0, 0), seen by a camera that moves too.
void expectProjectedMotion(const std::function<void(SceneBuilder&)>& animate) {
    SceneBuilder builder;
    animate(builder);
    Renderer renderer(device());
    FrameRequest request = viewOf(builder.upload(), {5.2, 0.3, 6}, {5, 0, 0}, kSurfacesOnly);
    request.time = 4.75;
    const Shot before = shoot(renderer, request, {});
    request.time = 5;
    request.camera.eye = {5, 0.5, 5.5};
    const Shot now = shoot(renderer, request, {"motion", "depth"});

    for (const uvec2 pixel : {uvec2(64, 48), uvec2(50, 38), uvec2(76, 60)}) {
        ASSERT_LT(now["depth"].at(pixel), 10);
        const dvec3 point = pointOnPlane(now, pixel, dvec3(0), {0, 0, 1});
        const dvec2 expected = before.project(point - dvec3(0.25, 0, 0)) - now.project(point);
        EXPECT_NEAR(now["motion"].at(pixel, 0), expected.x, 0.02);
        EXPECT_NEAR(now["motion"].at(pixel, 1), expected.y, 0.02);
    }
}

Primitive wallShape() {
    Primitive wall = quadShape();
    for (vec3& position : wall.positions) position = {position.x, -position.z, 0};
    wall.normals.assign(4, {0, 0, 1});
    return wall;
}

TEST(Motion, IsTheProjectedMovementOfANode) {
    expectProjectedMotion([](SceneBuilder& builder) { builder.slide(builder.add(wallShape(), lambert()), {1, 0, 0}); });
}

TEST(Motion, IsTheProjectedMovementOfASkin) {
    expectProjectedMotion([](SceneBuilder& builder) {
        const uint still = builder.add(Node{}), moving = builder.add(Node{});
        builder.slide(moving, {4, 0, 0});
        Primitive wall = wallShape();
        wall.jointSets = {std::vector(4, JointWeights{{0, 1, 0, 0}, {0.75, 0.25, 0, 0}})};
        // A skinned mesh ignores its own node's transform.
        const uint node = builder.add(wall, lambert(), {.translation = {0, 50, 0}});
        builder.scene.skins.push_back({{still, moving}, {mat4(1), mat4(1)}});
        builder.scene.nodes[node].skin = 0;
    });
}

TEST(Motion, IsTheProjectedMovementOfAMorph) {
    expectProjectedMotion([](SceneBuilder& builder) {
        Primitive wall = wallShape();
        wall.morphTargets = {{.positions = std::vector(4, vec3(10, 0, 0))}};
        const uint node = builder.add(wall, lambert());
        const AnimationChannel weight{node, AnimatedProperty::weights, Interpolation::linear, {0, 10}, {0, 1}};
        builder.scene.clips.push_back({.duration = 10, .channels = {weight}});
    });
}

TEST(Decals, BlendIntoWhatLiesInTheirBox) {
    SceneBuilder builder;
    builder.floor(3, pbr({0, 0, 0.8}, 0, 1));
    builder.quad({0.6, 0.5, 0}, {0, 1, 0}, {0.2, 0.2}, pbr({0, 0.8, 0}, 0, 1));
    Material paint = pbr({0.8, 0, 0}, 1, 0.2);
    paint.alphaMode = AlphaMode::blend;
    paint.baseColor.a = 0.25;
    builder.scene.nodes[builder.floor(1, paint)].decalDepth = 0.1F;
    const Shot shot =
        shoot(viewOf(builder.upload(), {0, 6, 0.1}, dvec3(0), kSurfacesOnly), {"gbuffer_albedo", "gbuffer_normal"});

    const uvec2 inside = shot.pixelOf({-0.5, 0, 0});
    expectSameVector(shot["gbuffer_albedo"].rgb(inside), {0.2, 0, 0.6}, 0.01F);
    EXPECT_NEAR(shot["gbuffer_albedo"].at(inside, 3), 0.25, 0.01);
    EXPECT_NEAR(shot["gbuffer_normal"].at(inside, 3), 0.8, 0.01);
    expectSameVector(shot["gbuffer_albedo"].rgb(shot.pixelOf({-1.2, 0, 0})), {0, 0, 0.8}, 0.01F);
    expectSameVector(shot["gbuffer_albedo"].rgb(shot.pixelOf({0.6, 0.5, 0})), {0, 0.8, 0}, 0.01F);
}

/// A live frame below high quality leaves targets out of its draw. An exact one draws them all.
TEST(GBuffer, TargetsThatAreLeftOutChangeNothingAndCanStillBeTapped) {
    const std::vector<std::string> buffers{"hdr", "gbuffer_emissive", "gbuffer_misc", "object_id", "gbuffer_albedo"};
    enum Extra { none, glow, bakedAo, motion };
    for (const Extra extra : {none, glow, bakedAo, motion}) {
        SCOPED_TRACE(extra);
        SceneBuilder builder;
        Material special = lambert(), lace = lambert({0, 0, 1});
        if (extra == glow) special.emissive = vec3(2);
        if (extra == bakedAo)
            special.textures[static_cast<int>(TextureSlot::occlusion)] = builder.texture(uvec2(1), {uvec4(51)});
        lace.alphaMode = AlphaMode::mask;
        lace.textures[static_cast<int>(TextureSlot::baseColor)] = builder.texture({2, 1}, {uvec4(255), uvec4(0)});
        // Two floors tie in every pixel.
        for (const float red : {0.2F, 0.9F}) builder.floor(3, lambert({red, 0.5, 0.5}));
        builder.quad({1.5, 0.5, 0}, {0, 1, 0}, dvec2(0.5), lace);
        const uint box = builder.box({0, 0.5, 0}, dvec3(0.5), special);
        if (extra == motion) builder.slide(box, {1, 0, 0});
        const std::shared_ptr<const GpuScene> scene = builder.upload();

        const auto secondFrame = [&](bool exact) {
            FrameRequest request = viewOf(scene, {0, 4, 4}, dvec3(0),
                                          {{"quality", "medium"}, {"probes", "false"}, {"lod.error_pixels", "0"}});
            request.exact = exact;
            Renderer renderer(device());
            renderer.render(request)();
            request.camera.eye->x += 0.2;
            request.time = 0.1;
            return shoot(renderer, request, buffers);
        };
        const Shot lean = secondFrame(false), whole = secondFrame(true);
        for (const std::string& buffer : buffers) EXPECT_EQ(lean[buffer], whole[buffer]) << buffer;
        EXPECT_NE(lean["gbuffer_misc"].at(lean.pixelOf({-1, 0, 1}), 1), 0) << "the camera's motion";

        const auto& passes = lean.frame.description->layout.passes;
        const std::vector<std::string>& inputs = std::ranges::find(passes, "integrate", &PassInfo::name)->inputs;
        EXPECT_EQ(std::ranges::count(inputs, "gbuffer_emissive@gbuffer"), extra == glow ? 1 : 0);
        EXPECT_EQ(std::ranges::count(inputs, "gbuffer_misc@gbuffer"), extra == bakedAo || extra == motion ? 1 : 0);
    }
}

}  // namespace
}  // namespace farframe::render::test
