#include <gmock/gmock.h>

#include "tests/render/scene/import/expectations.h"

namespace farframe::test {
namespace {

/// The triangle with one slip, which must give one warning that begins with `words`.
Scene mended(const std::string& path, const std::string& value, const std::string& words) {
    const Scene scene = GltfBuilder::triangle().set(path, value).import();
    EXPECT_THAT(scene.warnings, testing::ElementsAre(testing::StartsWith(words)));
    EXPECT_EQ(scene.meshes.at(0).primitives.at(0).indices.size(), 3);
    return scene;
}

TEST(Slips, MinusOneMeansNone) {
    mended("/meshes/0/primitives/0/targets", "[{'POSITION': 0, 'NORMAL': -1, 'TANGENT': -1}]",
           "meshes[0].primitives[0].targets[0].NORMAL is -1; it is taken to mean none, as with 1 more.");
    for (const std::string key : {"material", "indices", "attributes/COLOR_0"})
        mended("/meshes/0/primitives/0/" + key, "-1", "meshes[0]");
    for (const std::string key : {"skin", "camera"}) mended("/nodes/0/" + key, "4294967295", "nodes[0]." + key);
    EXPECT_TRUE(
        warns(GltfBuilder::triangle().set("/materials/0/normalTexture/index", "-1").import(), "names no texture"));
    EXPECT_TRUE(isBroken(GltfBuilder::triangle().set("/nodes/0/mesh", "-2"), "nodes[0].mesh"));
}

TEST(Slips, DefaultsStandInForWhatIsNotANumber) {
    EXPECT_EQ(
        mended("/nodes/0/rotation", "[null, null, null, null]", "nodes[0].rotation").nodes[0].transform.rotation.w, 1);
    EXPECT_EQ(mended("/nodes/0/scale", "[2, null, 3]", "nodes[0].scale").nodes[0].transform.scale,
              render::dvec3(2, 1, 3));
    mended("/nodes/0/matrix", "[]", "nodes[0].matrix is empty");

    const Scene scene = render::importGltf("a.gltf", bytesOf(R"({"asset": {"version": "2.0"},
        "nodes": [{"name": "\" NaN, ]", "translation": [NaN, 5, -Infinity], "scale": [1.#INF, -nan(ind), 2,],}]})"),
                                           {});
    EXPECT_EQ(scene.nodes[0].name, "\" NaN, ]");
    EXPECT_EQ(scene.nodes[0].transform.translation, render::dvec3(0, 5, 0));
    EXPECT_EQ(scene.nodes[0].transform.scale, render::dvec3(1, 1, 2));
}

TEST(Slips, ValuesOfTheWrongTypeAreReadForWhatTheyMean) {
    const render::Material material = mended("/materials/0", R"({'name': 7, 'doubleSided': 1, 'alphaMode': 'mask',
        'alphaCutoff': '0.25', 'emissiveFactor': ['1', '0', '0.5']})",
                                             "materials[0]")
                                          .materials[0];
    EXPECT_TRUE(material.name == "7" && material.doubleSided && material.alphaMode == render::AlphaMode::mask);
    EXPECT_EQ(vec4(material.emissive, material.alphaCutoff), vec4(1, 0, 0.5, 0.25));
    EXPECT_EQ(
        mended("/materials/0/pbrMetallicRoughness/baseColorFactor", "[0, 1, 0]", "materials[0]").materials[0].baseColor,
        vec4(0, 1, 0, 1));
    mended("/materials/0/emissiveFactor", "[1, 1, 1, 1]", "materials[0]");
    mended("/asset/version", "2.0", "asset.version");
    mended("/asset", "{}", "The scene names no version");
    mended("/nodes/0/extensions", "[]", "nodes[0].extensions");
    mended("/animations", "{}", "animations");
    mended("/cameras/0", "{'perspective': {'yfov': 1}}", "cameras[0] has no type");
    mended("/buffers/0/byteLength", "null", "buffers[0] has no byteLength");
}

TEST(Slips, UnusableAttributesAndStrayChildrenAreSkipped) {
    for (const std::string semantic : {"TANGENT", "TEXCOORD_0", "JOINTS_0"})
        mended("/meshes/0/primitives/0/attributes/" + semantic, "0", "meshes[0].primitives[0].attributes." + semantic);
    EXPECT_EQ(
        mended("/nodes", "[{'mesh': 0, 'children': [1, null, 1, -1]}, {}]", "nodes[0].children").nodes[0].children,
        std::vector<uint>{1});
    EXPECT_EQ(mended("/skins/0/joints", "[null, 0]", "skins[0].joints").skins[0].joints.size(), 2);
}

TEST(Slips, AGlbMayOverstateItsLengthAndHaveNamesInACodePage) {
    File file = GltfBuilder::triangle().set("/nodes/0/name", "'caf#'").glb();
    *std::ranges::find(file.begin() + 20, file.end(), std::byte{'#'}) = std::byte{0xe9};
    file[10] = std::byte{1};
    const Scene scene = render::importGltf("a.glb", file, {});
    EXPECT_EQ(scene.nodes[0].name, "caf\uFFFD");
    EXPECT_TRUE(warns(scene, "not UTF-8") && warns(scene, "header gives a length"));
    file.pop_back();
    EXPECT_TRUE(refuses([&] { render::importGltf("a.glb", file, {}); }, ErrorKind::invalidArgument, "cut short"));
}

TEST(Slips, WhatIsNotReadIsNotMended) {
    GltfBuilder gltf = GltfBuilder::triangle().set("/extensions/VRM", "{'texture': {'index': -1}}");
    EXPECT_TRUE(gltf.set("/nodes/0/extras", "{'mesh': -1, 'scale': []}").import().warnings.empty());
}

}  // namespace
}  // namespace farframe::test
