#include <fmt/core.h>

#include "render/scene/animation.h"
#include "tests/render/scene/import/expectations.h"

namespace farframe::test {
namespace {

using render::ShadowRole;

GltfBuilder withNodes(const std::string& json) {
    return GltfBuilder::triangle().set("/nodes", json);
}

TEST(Nodes, MustFormAForestOfBoundedDepth) {
    EXPECT_TRUE(isBroken(withNodes("[{'children': [0]}]"), "cycle"));
    EXPECT_TRUE(isBroken(withNodes("[{}, {'children': [2]}, {'children': [1]}]"), "nodes[1] has a cycle"));
    EXPECT_TRUE(isBroken(withNodes("[{'children': [2]}, {'children': [2]}, {}]"), "second parent"));
    EXPECT_TRUE(
        isBroken(withNodes("[{'scale': [1e10, 1, 1], 'children': [1]}, {'scale': [1e10, 1, 1]}]"), "scaled beyond"));
    std::string chain = "[";
    for (int child = 1; child <= 1024; ++child) chain += fmt::format("{{'children': [{}]}},", child);
    EXPECT_TRUE(isBeyondLimit(withNodes(chain + "{}]"), "levels of nodes"));
}

TEST(Nodes, KeepDoublePrecision) {
    EXPECT_EQ(withNodes("[{'translation': [6378137.001, 0, 0]}]").import().nodes[0].transform.translation.x,
              6378137.001);
}

TEST(Nodes, SubscenesListTheirRootsOrAllOfThem) {
    GltfBuilder gltf = withNodes("[{'children': [1]}, {'mesh': 0}, {}]");
    EXPECT_EQ(gltf.import().subscenes[0].roots, (std::vector<uint>{0, 2}));
    const Scene scene =
        gltf.set("/scenes", "[{'nodes': [0]}, {'name': 'b', 'nodes': [2, 2, 1]}]").set("/scene", 1).import();
    EXPECT_EQ(scene.defaultSubscene, 1);
    EXPECT_EQ(scene.subscenes[1].roots, std::vector<uint>{2});
    EXPECT_TRUE(warns(scene, "not a root"));
    EXPECT_TRUE(warns(scene, "shows no mesh"));
}

TEST(Nodes, InstancesScaleThenRotateThenMove) {
    GltfBuilder gltf = GltfBuilder::triangle();
    gltf.set("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes",
             fmt::format("{{'TRANSLATION': {}, 'ROTATION': {}, 'SCALE': {}}}", gltf.floats(3, {0, 0, 5}),
                         gltf.floats(4, {0, 0, 1, 1}), gltf.floats(3, {2, 1, 1})));
    EXPECT_TRUE(isNear(gltf.import().nodes[0].instances.at(0) * vec4(1, 0, 0, 1), {0, 2, 5, 1}));
    EXPECT_TRUE(isBroken(gltf.set("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/SCALE", 0), "same count"));
}

TEST(Nodes, MorphWeightsComeFromTheNodeThenTheMesh) {
    GltfBuilder gltf = withNodes("[{'mesh': 0, 'weights': [1]}, {'mesh': 0}]").set("/meshes/0/weights", "[0.5, 0.25]");
    const Scene scene = gltf.primitive("targets", "[{'POSITION': 0}, {}]").import();
    EXPECT_EQ(scene.nodes[0].morphWeights, (std::vector<float>{1, 0}));
    EXPECT_EQ(scene.nodes[1].morphWeights, (std::vector<float>{0.5, 0.25}));
}

TEST(Nodes, CamerasAndLightsAreRead) {
    GltfBuilder gltf = withNodes("[{'camera': 1, 'extensions': {'KHR_lights_punctual': {'light': 0}}}]");
    gltf.set("/cameras", R"([{'type': 'perspective', 'perspective': {'yfov': 0.5}},
        {'name': 'plan', 'type': 'orthographic', 'orthographic': {'ymag': 3}},
        {'type': 'perspective', 'perspective': {'yfov': 60}}])");
    gltf.set("/extensions/KHR_lights_punctual/lights/0", R"({'type': 'spot', 'color': [1, 0, 0], 'intensity': 7,
        'range': 9, 'spot': {'innerConeAngle': 0.25, 'outerConeAngle': 0.5}})");
    const Scene scene = gltf.import();
    EXPECT_EQ(scene.nodes[0].name, "plan");
    EXPECT_EQ(scene.cameras[0].verticalFov, 0.5);
    EXPECT_TRUE(scene.cameras[1].orthographic && scene.cameras[1].orthographicHeight == 6);
    EXPECT_TRUE(warns(scene, "cameras[2] has an impossible field of view"));
    const render::Light& light = scene.lights.at(scene.nodes[0].light.value());
    EXPECT_TRUE(light.type == render::LightType::spot && light.color == vec3(1, 0, 0));
    EXPECT_EQ(vec4(light.intensity, *light.range, light.innerConeAngle, light.outerConeAngle), vec4(7, 9, 0.25, 0.5));
}

TEST(Extras, AreReadAsBlenderWritesThem) {
    const Scene scene = withNodes(R"([{'mesh': 0, 'extras': {'farframe_decal': 2, 'farframe_floats': 1,
        'farframe_shadows': false, 'farframe_flicker': 0.5, 'farframe_emitter': 'drips', 'farframe_rate': 3,
        'farframe_lifetime': 4, 'farframe_radius': 5, 'farframe_speed': -6, 'farframe_size': 7,
        'farframe_color': [1, 2, 3, 1], 'author': 'anyone'}}, {'extras': 'any value'}])")
                            .import();
    const render::Node& node = scene.nodes[0];
    EXPECT_TRUE(node.decalDepth == 2 && node.floats && node.castsShadows == false && node.flicker == 0.5);
    const render::Emitter& emitter = node.emitter.value();
    EXPECT_TRUE(emitter.kind == render::EmitterKind::drips && emitter.color == vec3(1, 2, 3));
    EXPECT_EQ((std::vector{emitter.rate, emitter.lifetime, emitter.radius, emitter.speed, emitter.size}),
              (std::vector<float>{3, 4, 5, -6, 7}));
    EXPECT_TRUE(scene.warnings.empty());
}

TEST(Extras, MistakesWarnAndChangeNothing) {
    GltfBuilder gltf = withNodes(R"([{'mesh': 0, 'extras': {'farframe_flicker': 2, 'farframe_floats': 'yes',
        'farframe_emitter': 'fire', 'farframe_shadwos': 1}}])");
    const Scene scene = gltf.set("/meshes/0/extras/farframe_floats", 1).import();
    EXPECT_TRUE(scene.nodes[0].flicker == 0 && !scene.nodes[0].floats && !scene.nodes[0].emitter);
    EXPECT_TRUE(warns(scene, "nodes[0].extras.farframe_flicker is ignored; it must be a number from 0 to 1."));
    EXPECT_TRUE(warns(scene, "true, false, 1 or 0"));
    EXPECT_TRUE(warns(scene, "one of embers, smoke, drips"));
    EXPECT_TRUE(warns(scene, "did you mean farframe_shadows?"));
    EXPECT_TRUE(warns(scene, "meshes[0].extras.farframe_floats means nothing there"));
}

TEST(Extras, ShadowRolesPassDownUntilOverridden) {
    const Scene scene = withNodes(R"([{'children': [2]}, {'children': [0], 'extras': {'farframe_shadow_role': 'minor'}},
        {'extras': {'farframe_shadow_role': 'standard'}}])")
                            .import();
    EXPECT_EQ(scene.nodes[0].shadowRole, ShadowRole::minorCharacter);
    EXPECT_EQ(scene.nodes[2].shadowRole, ShadowRole::standard);
}

TEST(Extras, SettingsBecomeText) {
    const Scene scene = GltfBuilder::triangle()
                            .set("/scenes/0", R"({'nodes': [0], 'extras': {'farframe_set.ao': 'hbao',
        'farframe_set.adaptive': false, 'farframe_set.sun.intensity': 3.0, 'farframe_set.sun.direction': [0, 1, 0.5]}})")
                            .import();
    EXPECT_EQ(scene.subscenes[0].settings,
              (std::map<std::string, std::string>{
                  {"ao", "hbao"}, {"adaptive", "false"}, {"sun.intensity", "3"}, {"sun.direction", "0,1,0.5"}}));
}

TEST(Extras, WarningsStayFewAndPrintable) {
    std::string nodes = "[";
    for (int i = 0; i < 500; ++i) nodes += R"({'extras': {'farframe_\u001b[31m': 1}},)";
    const Scene scene = withNodes(nodes + "{}]").import();
    EXPECT_EQ(scene.warnings.size(), 101);
    EXPECT_EQ(scene.warnings[0].find('\x1b'), std::string::npos);
}

TEST(Nodes, CesiumsCenterMovesEveryRootAndKeepsIndices) {
    GltfBuilder gltf =
        withNodes("[{'translation': [1, 0, 0], 'children': [1]}, {'mesh': 0}]").set("/scenes", "[{'nodes': [0]}]");
    gltf.set("/extensionsRequired", "['CESIUM_RTC']").set("/extensions/CESIUM_RTC/center", "[4027893.25, 5, -7]");
    const Scene scene = gltf.import();
    EXPECT_EQ(render::Pose(scene).worldFromNode(1)[3], render::dvec4(4027894.25, 5, -7, 1));
    EXPECT_EQ(render::nodesInOrder(scene, scene.subscenes[0].roots), (std::vector<uint>{2, 0, 1}));
}

TEST(Nodes, CamerasKeepTheirClipPlanes) {
    GltfBuilder gltf = GltfBuilder::triangle().set("/cameras", R"([
        {'type': 'perspective', 'perspective': {'yfov': 1, 'znear': 0.5}},
        {'type': 'orthographic', 'orthographic': {'ymag': 1, 'znear': 0, 'zfar': 7}},
        {'type': 'perspective', 'perspective': {'yfov': 1, 'znear': 2, 'zfar': 1}}])");
    const Scene scene = gltf.import();
    EXPECT_TRUE(scene.cameras[0].znear == 0.5 && !scene.cameras[0].zfar);
    EXPECT_TRUE(scene.cameras[1].znear == 0 && scene.cameras[1].zfar == 7);
    EXPECT_TRUE(!scene.cameras[2].zfar && warns(scene, "not beyond znear"));
}

}  // namespace
}  // namespace farframe::test
