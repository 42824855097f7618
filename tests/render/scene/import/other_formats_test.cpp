#include <fmt/core.h>

#include <numbers>

#include "render/scene/animation.h"
#include "render/scene/import/short_key.h"
#include "tests/render/scene/import/expectations.h"
#include "tests/render/scene/import/scene_invariants.h"
#include "tests/render/scene/import/texture_fixtures.h"

namespace farframe::test {
namespace {

using render::dvec3, render::TextureSlot, render::Topology;
using Files = std::map<std::string, File>;

Scene importModel(const std::string& name, const File& content, const Files& files = {},
                  const render::ImportOptions& options = {}) {
    const auto load = [&](const std::string& key) {
        return files.contains(key) ? std::optional(files.at(key)) : std::nullopt;
    };
    Scene scene = render::importScene(name, content, load, options);
    checkInvariants(scene);
    return scene;
}

Scene importModel(const std::string& name, std::string_view text, const Files& files = {}) {
    return importModel(name, bytesOf(text), files);
}

File joined(File first, const File& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// ASCII text as editors on other systems save it.
std::vector<File> savedInEveryWay(std::string_view text) {
    std::vector<std::string> ways{std::string(text), "\xef\xbb\xbf", "", "\xff\xfe", "\xfe\xff"};
    for (const char letter : text) {
        ways[1] += letter == '\n' ? "\r\n" : std::string(1, letter);
        ways[2] += letter == '\n' ? '\r' : letter;
        ways[3] += {letter, '\0'};
        ways[4] += {'\0', letter};
    }
    std::vector<File> files(ways.size());
    std::ranges::transform(ways, files.begin(), [](const std::string& way) { return bytesOf(way); });
    return files;
}

/// Where the corners of everything are in the world.
std::vector<dvec3> worldCorners(const Scene& scene, double time = 0) {
    render::Pose pose(scene);
    pose.set(scene.clips.empty() ? nullptr : scene.clips.data(), time);
    std::vector<dvec3> corners;
    for (uint index = 0; index < scene.nodes.size(); ++index) {
        const render::Node& node = scene.nodes[index];
        for (const Primitive& primitive : node.mesh ? scene.meshes[*node.mesh].primitives : std::vector<Primitive>()) {
            for (const uint vertex : primitive.indices) {
                render::dmat4 world = node.skin ? render::dmat4(0) : pose.worldFromNode(index);
                for (int i = 0; node.skin && i < 4; ++i) {
                    const auto& [joints, weights] = primitive.jointSets[0][vertex];
                    const render::Skin& skin = scene.skins[*node.skin];
                    world += double{weights[i]} * pose.worldFromNode(skin.joints[joints[i]]) *
                             render::dmat4(skin.jointFromMeshes[joints[i]]);
                }
                corners.emplace_back(world * render::dvec4(primitive.positions[vertex], 1));
            }
        }
    }
    return corners;
}

const Primitive& onlyPrimitive(const Scene& scene) {
    return scene.meshes.at(0).primitives.at(0);
}

Texels texelsIn(const Scene& scene, TextureSlot slot) {
    return texelsOf(scene.textures.at(scene.materials.at(onlyPrimitive(scene).material).texture(slot).value().texture));
}

const std::vector<dvec3> kTriangle{{0, 0, 0}, {1, 0, 0}, {0, 2, 0}};
constexpr std::string_view kObj =
    "mtllib my parts.mtl\nv 0 0 0\nv 1 0 0\nv 0 2 0\nvt 0 0.25\nusemtl oak\nf 1/1 2/1 3/1\n";
constexpr std::string_view kPlyVertices = "element vertex 3\nproperty float x\nproperty float y\nproperty float z\n";

TEST(Obj, GivesTheSameHoweverItsFilesWereSaved) {
    const std::vector<File> libraries = savedInEveryWay("newmtl oak\nKd 0.5 0.25 0\nd 0.5\nKs 1 1 1\nNs 30\n");
    for (size_t way = 0; const File& obj : savedInEveryWay(kObj)) {
        const Scene scene = importModel("no extension", obj, {{"my parts.mtl", libraries[way++]}});
        EXPECT_EQ(worldCorners(scene), kTriangle);
        EXPECT_EQ(onlyPrimitive(scene).uv0[0], vec2(0, 0.75));
        const render::Material& oak = scene.materials.at(onlyPrimitive(scene).material);
        EXPECT_EQ(oak.baseColor, vec4(0.5, 0.25, 0, 0.5));
        EXPECT_TRUE(oak.alphaMode == render::AlphaMode::blend && oak.metallic == 0 && scene.warnings.empty());
        EXPECT_FLOAT_EQ(oak.roughness, 0.5F);
    }
}

TEST(Obj, FindsFilesByTheirLastStepAndNamesThoseThatAreMissing) {
    const File library = bytesOf("newmtl oak\nKd 0 0 0\nmap_Kd -s 1 1 1 C:\\My Models\\Gr\xfcn.PNG\n");
    const Files files{{"chair.mtl", library}, {"gr\u00fcn.png", encodePng({1, 1}, {{1, 2, 3, 255}})}};
    const Scene scene = importModel("chair.obj", kObj, files);
    EXPECT_EQ(texelsIn(scene, TextureSlot::baseColor), (Texels{{1, 2, 3, 255}}));
    EXPECT_EQ(scene.materials[0].baseColor, vec4(1));
    EXPECT_EQ(importModel("chair.obj", kObj.substr(kObj.find('\n')), files).textures.size(), 1) << "with no mtllib";
    EXPECT_TRUE(warns(importModel("chair.obj", kObj, {{"chair.mtl", library}}), "PNG' is left out, as it is missing"));
    EXPECT_TRUE(warns(importModel("chair.obj", kObj), "'my parts.mtl' are left out"));
}

TEST(Obj, SeparateMapsArePackedAsInGltf) {
    const auto greys = [](uint8_t left, uint8_t right) {
        return encodePng({2, 1}, {{left, left, left, 255}, {right, right, right, 255}});
    };
    Texels step(250 * 4, Rgba(255));
    std::fill_n(step.begin(), 250 * 2, Rgba(0, 0, 0, 255));
    const Scene scene = importModel(
        "a.obj", kObj,
        {{"a.mtl", bytesOf("newmtl oak\nmap_Kd c.png\nmap_d d.png\nmap_Pr r.png\nmap_Pm d.png\nbump h.png\n")},
         {"c.png", encodePng({1, 1}, {{9, 8, 7, 255}})},
         {"d.png", greys(100, 200)},
         {"r.png", greys(30, 60)},
         {"h.png", encodePng({250, 4}, step)}});
    EXPECT_EQ(texelsIn(scene, TextureSlot::baseColor), (Texels{{9, 8, 7, 100}, {9, 8, 7, 200}}));
    EXPECT_EQ(texelsIn(scene, TextureSlot::metallicRoughness), (Texels{{255, 30, 100, 255}, {255, 60, 200, 255}}));
    // The ground rises down the image, by one in two, so it faces up it.
    EXPECT_EQ(texelsIn(scene, TextureSlot::normal)[300], Rgba(128, 185, 242, 255));
}

TEST(Obj, HoldsColoredPointsLinesAndPolygons) {
    const Primitive cloud = onlyPrimitive(importModel("a.obj", "v 0 0 0 1 0.5 0\nv 1 0 0 1 0.5 0\n"));
    EXPECT_TRUE(cloud.topology == Topology::points && isNear(cloud.colors[1], {1, 0.214, 0, 1}, 1e-3));
    const Scene mixed = importModel("a.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\nl 1 2 3\n");
    EXPECT_EQ(onlyPrimitive(mixed).indices.size(), 6);
    EXPECT_EQ(mixed.meshes[0].primitives.at(1).indices.size(), 4);
    EXPECT_TRUE(refuses([] { importModel("a.obj", "v 0 0 0\nv 1 0 0\nf 1 2 9\n"); }, ErrorKind::invalidArgument,
                        "'a.obj' cannot be read as OBJ"));
    EXPECT_TRUE(
        refuses([] { importModel("a.obj", "these are only some words\n"); }, ErrorKind::invalidArgument, "'a.obj'"));
}

TEST(Stl, IsReadAsTextAndAsBinaryAndWelded) {
    for (const File& file : savedInEveryWay("solid a\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 "
                                            "0\nvertex 0 2 0\nendloop\nendfacet\nendsolid a\n"))
        EXPECT_EQ(worldCorners(importModel("a", file)), kTriangle);

    // SolidWorks begins its binary files as text ones begin.
    File binary = bytesOf("solid a");
    binary.resize(80);
    const File facet = joined(bytesOf<float>({0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 2, 0}), File(2));
    binary = joined(joined(joined(binary, bytesOf<uint32_t>({2})), facet), facet);
    const Primitive twice = onlyPrimitive(importModel("a", binary));
    EXPECT_TRUE(twice.indices.size() == 6 && twice.positions.size() == 3);
    EXPECT_EQ(onlyPrimitive(importModel("a.stl", joined(binary, File(3)))).indices.size(), 6);
    binary.pop_back();
    EXPECT_TRUE(refuses([&] { importModel("a.stl", binary); }, ErrorKind::invalidArgument, "cut short, at 183 of 184"));
}

TEST(Ply, TextGivesTheSameHoweverItWasSaved) {
    for (const File& file :
         savedInEveryWay(fmt::format("ply\nformat ascii 1.0\n{}element face 1\nproperty list uchar int "
                                     "vertex_indices\nend_header\n0 0 0\n+1 0 0\n0 2e0 0\n3 0 1 2",
                                     kPlyVertices)))
        EXPECT_EQ(worldCorners(importModel("a", file)), kTriangle);
}

TEST(Ply, BinaryPointsKeepTheirPlaceAndColor) {
    const std::string header =
        "element vertex 3\nproperty uchar red\nproperty uchar green\nproperty uchar blue\n"
        "property double x\nproperty double y\nproperty double z\nend_header\n";
    const std::vector<dvec3> points{{500'000.125, 5'400'000.001, 3}, {NAN, 0, 0}, {500'001, 5'400'000.002, 3}};
    for (const bool bigEndian : {false, true}) {
        File file = bytesOf(fmt::format("ply\nformat binary_{}_endian 1.0\n{}", bigEndian ? "big" : "little", header));
        for (const dvec3& point : points) {
            File position = bytesOf<dvec3>({bigEndian ? dvec3(point.z, point.y, point.x) : point});
            if (bigEndian) std::ranges::reverse(position);
            file = joined(joined(file, bytesOf<uint8_t>({'\n', 128, 255})), position);
        }
        const Scene scene = importModel("a.ply", file);
        const std::vector<dvec3> placed = worldCorners(scene);
        ASSERT_TRUE(placed.size() == 2 && warns(scene, "not finite"));
        EXPECT_TRUE(isNear(placed[0], points[0], 2e-4) && isNear(placed[1], points[2], 2e-4));
        EXPECT_TRUE(isNear(onlyPrimitive(scene).colors[1], {0.003035, 0.21586, 1, 1}));
        file.pop_back();
        EXPECT_TRUE(refuses([&] { importModel("a.ply", file); }, ErrorKind::invalidArgument, "cut short"));
    }
}

TEST(Ply, FacesMayBringUvsColorsOrStrips) {
    const auto withFaces = [](std::string_view header, std::string_view faces) {
        return importModel(
            "a.ply",
            fmt::format("ply\nformat ascii 1.0\ncomment TextureFile a b.png\n{}{}end_header\n0 0 0 1 0 0 0 2 0\n{}",
                        kPlyVertices, header, faces),
            {{"a b.png", encodePng({1, 1}, {{1, 2, 3, 255}})}});
    };
    const std::string face = "element face 1\nproperty list uchar int vertex_indices\n";
    const Scene textured = withFaces(face + "property list uchar float texcoord\n", "3 0 1 2 6 0 0 1 0 0.5 1");
    EXPECT_EQ(onlyPrimitive(textured).uv0, (std::vector<vec2>{{0, 1}, {1, 1}, {0.5, 0}}));
    EXPECT_EQ(texelsIn(textured, TextureSlot::baseColor), (Texels{{1, 2, 3, 255}}));
    EXPECT_EQ(onlyPrimitive(withFaces(face + "property uchar red\nproperty uchar green\nproperty uchar blue\n",
                                      "3 0 1 2 255 0 0"))
                  .colors[2],
              vec4(1, 0, 0, 1));
    EXPECT_EQ(
        onlyPrimitive(withFaces("element tristrips 1\nproperty list int int vertex_indices\n", "8 0 1 2 0 -1 0 1 2"))
            .indices.size(),
        9);
    EXPECT_TRUE(refuses([&] { withFaces(face, "3 0 1 3"); }, ErrorKind::invalidArgument, "face 0 has vertex 3 of 3"));
    EXPECT_TRUE(refuses([&] { withFaces("element face 4000000000\n", ""); }, ErrorKind::invalidArgument, "cut short"));
}

TEST(Collada, IsTurnedUprightInMetresWithItsClipCameraAndLamp) {
    const std::string source =
        R"(<source id="{0}"><float_array id="{0}-a" count="{1}">{2}</float_array><technique_common>
        <accessor source="#{0}-a" count="{3}" stride="{4}">{5}</accessor></technique_common></source>)";
    const auto floats = [&](const char* id, int count, int stride, const char* values) {
        const char* names =
            stride == 1
                ? R"(<param name="X" type="float"/>)"
                : R"(<param name="X" type="float"/><param name="Y" type="float"/><param name="Z" type="float"/>)";
        return fmt::format(fmt::runtime(source), id, count * stride, values, count, stride, names);
    };
    const std::string text =
        fmt::format(R"(<?xml version="1.0"?>
        <COLLADA version="1.4.1"><asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
        <library_cameras><camera id="c" name="c"><optics><technique_common><perspective><xfov>90</xfov><aspect_ratio>2</aspect_ratio></perspective></technique_common></optics></camera></library_cameras>
        <library_lights><light id="l"><technique_common><point><color> 1000 500 0</color></point></technique_common></light></library_lights>
        <library_geometries><geometry id="g"><mesh>{}<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
        <triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles></mesh></geometry></library_geometries>
        <library_animations><animation>{}{}<sampler id="s"><input semantic="INPUT" source="#t"/><input semantic="OUTPUT" source="#x"/></sampler><channel source="#s" target="n/move.X"/></animation></library_animations>
        <library_visual_scenes><visual_scene id="scene">
        <node id="n"><translate sid="move">0 0 0</translate><instance_geometry url="#g"/></node>
        <node id="eye"><instance_camera url="#c"/></node>
        <node id="lamp"><translate>50 300 100</translate><instance_light url="#l"/></node>
        </visual_scene></library_visual_scenes><scene><instance_visual_scene url="#scene"/></scene></COLLADA>)",
                    floats("p", 3, 3, "0 0 0 100 0 0 0 0 200"), floats("t", 2, 1, "0 2"), floats("x", 2, 1, "0 400"));
    for (const File& file : savedInEveryWay(text)) {
        const Scene scene = importModel("a.xml", file);
        EXPECT_TRUE(isNear(worldCorners(scene).at(2), kTriangle[2]));
        EXPECT_TRUE(isNear(worldCorners(scene, 1).at(1), {3, 0, 0}));
        EXPECT_NEAR(std::tan(scene.cameras.at(0).verticalFov / 2), 0.5, 1e-6);
        EXPECT_TRUE(isNear(scene.lights.at(0).color * scene.lights[0].intensity,
                           vec3(9, 4.5, 0) * std::numbers::pi_v<float>, 1e-3));
    }
}

TEST(Fbx, IsTurnedUprightInMetres) {
    for (const File& file : savedInEveryWay(R"(; FBX 7.4.0 project file
FBXHeaderExtension: {
 FBXVersion: 7400
}
GlobalSettings: {
 Properties70: {
  P: "UpAxis", "int", "Integer", "",2
  P: "FrontAxis", "int", "Integer", "",1
  P: "FrontAxisSign", "int", "Integer", "",-1
  P: "UnitScaleFactor", "double", "Number", "",10
 }
}
Objects: {
 Geometry: 1, "Geometry::", "Mesh" {
  Vertices: *9 {
   a: -5,0,0,5,0,0,-5,0,20
  }
  PolygonVertexIndex: *3 {
   a: 0,1,-3
  }
 }
 Model: 2, "Model::sail", "Mesh" {
  Version: 232
  Properties70: {
   P: "GeometricTranslation", "Vector3D", "Vector", "",5,0,0
  }
 }
}
Connections: {
 C: "OO",2,0
 C: "OO",1,2
}
)")) {
        const std::vector<dvec3> corners = worldCorners(importModel("a", file));
        for (size_t i = 0; i < 3; ++i) EXPECT_TRUE(isNear(corners.at(i), kTriangle[i]));
    }
}

TEST(OtherFormats, MeetTheSameBudgets) {
    const Files files{{"a.mtl", bytesOf("newmtl oak\nmap_Kd c.png\nmap_d c2.png\n")},
                      {"c.png", encodePng({128, 128}, Texels(128 * 128))},
                      {"c2.png", encodePng({1, 1}, Texels(1))}};
    EXPECT_EQ(importModel("a.obj", bytesOf(kObj), files, {.deviceBudget = 40'000}).textures.at(0).size, uvec2(64));
    EXPECT_TRUE(refuses([&] { importModel("a.obj", bytesOf(kObj), files, {.deviceBudget = 10}); },
                        ErrorKind::limitExceeded, "device memory"));
}

TEST(OtherFormats, AssimpsOwnTestModelsImport) {
    const std::filesystem::path models = "/usr/share/assimp/models";
    if (!std::filesystem::exists(models)) GTEST_SKIP() << "needs the package assimp-testmodels";
    const auto import = [&](const std::string& path) {
        const std::filesystem::path file = models / path;
        const auto load = [&](const std::string& key) -> std::optional<File> {
            for (const auto& entry : std::filesystem::directory_iterator(file.parent_path())) {
                if (render::gltf::shortKeyOf(entry.path().string()) == key) return fileAt(entry.path());
            }
            return std::nullopt;
        };
        Scene scene = render::importScene(file.filename(), fileAt(file).value(), load);
        checkInvariants(scene);
        EXPECT_FALSE(worldCorners(scene).empty()) << path;
        return scene;
    };
    for (const char* path : {"OBJ/box_UTF16BE.obj", "OBJ/testmixed.obj", "STL/3DSMaxExport.STL", "PLY/issue623.ply",
                             "PLY/Wuson.ply", "FBX/cubes_with_mirroring_and_pivot.fbx", "Collada/cube_UTF16LE.dae"})
        import(path);
    EXPECT_EQ(import("OBJ/spider.obj").textures.size(), 4);
    EXPECT_EQ(import("FBX/embedded_ascii/box.FBX").textures.size(), 1);
    // Blender's old default camera: 35 mm on a sensor of 32 by 18.
    EXPECT_NEAR(std::tan(import("FBX/spider.fbx").cameras.at(0).verticalFov / 2), 9.0 / 35, 1e-4);
    for (const char* path : {"FBX/huesitos.fbx", "Collada/library_animation_clips.dae"}) {
        const Scene scene = import(path);
        EXPECT_FALSE(scene.skins.empty()) << path;
        EXPECT_NE(worldCorners(scene, 0), worldCorners(scene, scene.clips.at(0).duration / 2)) << path;
    }
}

}  // namespace
}  // namespace farframe::test
