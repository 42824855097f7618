#include <fmt/core.h>
#include <meshoptimizer.h>

#include <cmath>
#include <numeric>
#include <random>
#include <set>

#include "render/scene/import/levels_of_detail.h"
#include "tests/render/scene/import/encoders.h"
#include "tests/render/scene/import/expectations.h"

namespace farframe::test {
namespace {

using Indices = std::vector<uint32_t>;

GltfBuilder meshOf(const std::vector<vec3>& positions, const Indices& indices = {}) {
    GltfBuilder gltf;
    gltf.primitive("attributes/POSITION", gltf.accessor(gltf.view(bytesOf(positions)), 5126, 3, positions.size()));
    if (!indices.empty()) gltf.primitive("indices", gltf.integers(1, indices));
    return gltf.set("/nodes/0/mesh", 0);
}

vec3 areaVectorOf(const Primitive& primitive, std::span<const uint> indices) {
    vec3 sum(0);
    for (size_t i = 0; i < indices.size(); i += 3) {
        const auto corner = [&](size_t k) { return primitive.positions[indices[i + k]]; };
        sum += glm::cross(corner(1) - corner(0), corner(2) - corner(0)) / 2.0F;
    }
    return sum;
}

TEST(Geometry, InterleavedQuantizedAttributesAreScaledByType) {
    GltfBuilder gltf;
    const size_t view = gltf.view(bytesOf<int16_t>({-5, 0, 7, 0, 32767, -32768, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0}));
    gltf.set("/bufferViews/0/byteStride", 12).primitive("attributes/POSITION", gltf.accessor(view, 5122, 3, 3));
    gltf.primitive("attributes/TEXCOORD_1", gltf.accessor(view, 5122, 2, 3));
    gltf.set("/accessors/1/byteOffset", 8).set("/accessors/1/normalized", "true");
    gltf.primitive("attributes/COLOR_0",
                   gltf.accessor(gltf.view(bytesOf<uint8_t>({255, 51, 0, 0, 0, 0, 0, 0, 0})), 5121, 3, 3));
    const Primitive primitive = firstPrimitive(gltf.set("/accessors/2/normalized", "true"));
    EXPECT_EQ(primitive.positions, (std::vector<vec3>{{-5, 0, 7}, {1, 0, 0}, {0, 1, 0}}));
    EXPECT_EQ(primitive.uv1[0], vec2(1, -1));
    EXPECT_EQ(primitive.colors[0], vec4(1, 0.2F, 0, 1));
}

TEST(Geometry, SparseValuesReplaceTheBaseOrZeros) {
    GltfBuilder gltf = GltfBuilder::triangle();
    gltf.set(
        "/accessors/0/sparse",
        fmt::format(
            "{{'count': 1, 'indices': {{'bufferView': {}, 'componentType': 5123}}, 'values': {{'bufferView': {}}}}}",
            gltf.view(bytesOf<uint16_t>({2, 3})), gltf.view(bytesOf<float>({4, 5, 6}))));
    EXPECT_EQ(firstPrimitive(gltf).positions, (std::vector<vec3>{{0, 0, 0}, {1, 0, 0}, {4, 5, 6}}));
    gltf.set("/accessors/0/bufferView", "null");
    EXPECT_EQ(firstPrimitive(gltf).positions, (std::vector<vec3>{{0, 0, 0}, {0, 0, 0}, {4, 5, 6}}));
    EXPECT_TRUE(isBroken(gltf.set("/accessors/0/sparse/indices/byteOffset", 2), "the index 3, which must be below 3"));
}

TEST(Geometry, StripsFansAndLoopsAreUnrolledWithTheirWinding) {
    GltfBuilder strip = meshOf({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}}).primitive("mode", 5);
    GltfBuilder square = meshOf({{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}).primitive("mode", 6);
    for (const Primitive& primitive : {firstPrimitive(strip), firstPrimitive(square)})
        EXPECT_EQ(areaVectorOf(primitive, primitive.indices), vec3(0, 0, 1));
    EXPECT_EQ(firstPrimitive(square.primitive("mode", 3)).indices, (Indices{0, 1, 1, 2, 2, 3}));
    EXPECT_EQ(firstPrimitive(square.primitive("mode", 2)).indices, (Indices{0, 1, 1, 2, 2, 3, 3, 0}));
    EXPECT_EQ(firstPrimitive(square).topology, render::Topology::lines);
    EXPECT_EQ(firstPrimitive(square.primitive("mode", 0)).topology, render::Topology::points);
    EXPECT_EQ(firstPrimitive(square.primitive("mode", 4)).indices, (Indices{0, 1, 2}));
}

TEST(Geometry, OnlyUsedVerticesAreKept) {
    for (const int count : {10, 100}) {
        std::vector<vec3> positions(count);
        for (int i = 0; i < count; ++i) positions[i] = vec3(i);
        const Primitive primitive = firstPrimitive(meshOf(positions, {7, 2, 5}));
        EXPECT_EQ(primitive.positions, (std::vector{vec3(2), vec3(5), vec3(7)}));
        EXPECT_EQ(primitive.indices, (Indices{2, 0, 1}));
    }
}

TEST(Geometry, BadIndicesAndPositionsAreRefusedAndBadNormalsMended) {
    EXPECT_TRUE(isBroken(meshOf({vec3(0), vec3(1), vec3(2)}, {0, 1, 3}), "the index 3"));
    EXPECT_TRUE(isBroken(meshOf({vec3(0), vec3(1), vec3(NAN)}), "not a number"));
    GltfBuilder gltf = GltfBuilder::triangle();
    gltf.primitive("attributes/NORMAL", gltf.floats(3, {0, 0, 0, NAN, NAN, NAN, 0, 5, 0}));
    EXPECT_EQ(firstPrimitive(gltf).normals, (std::vector<vec3>{{0, 0, 1}, {0, 0, 1}, {0, 1, 0}}));
    EXPECT_TRUE(warns(gltf.import(), "not finite"));
    EXPECT_TRUE(isBroken(gltf.set("/accessors/1/count", 2), "has 2 values for 3 vertices"));
}

TEST(Geometry, JointWeightsSumToOneOverAllSets) {
    GltfBuilder gltf = GltfBuilder::triangle();
    const size_t joints = gltf.integers(4, {0, 99, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0});
    gltf.primitive("attributes/JOINTS_0", joints).primitive("attributes/JOINTS_1", joints);
    gltf.primitive("attributes/WEIGHTS_0", gltf.floats(4, {3, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0}));
    gltf.primitive("attributes/WEIGHTS_1", gltf.floats(4, {1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}));
    const Primitive primitive = firstPrimitive(gltf.set("/skins/0/joints", "[0, 0]").set("/nodes/0/skin", 0));
    EXPECT_EQ(primitive.jointSets[0][0].weights.x, 0.75F);
    EXPECT_EQ(primitive.jointSets[1][0].weights.x, 0.25F);
    EXPECT_TRUE(isBroken(gltf.set("/skins/0/joints", "[0]"), "has 1 joints where the mesh uses 2"));
}

TEST(Compression, MeshoptModesAndFiltersDecode) {
    GltfBuilder gltf = GltfBuilder::triangle();
    const auto filtered = [&](const File& bytes, const std::string& filter, int componentType, size_t components) {
        const size_t stride = bytes.size() / 3;
        const size_t view = gltf.compressedView(encodeMeshoptVertices(bytes, stride), 3, stride, "ATTRIBUTES", filter);
        gltf.set(fmt::format("/bufferViews/{}/byteStride", view), stride);
        const size_t accessor = gltf.accessor(view, componentType, components, 3);
        gltf.set(fmt::format("/accessors/{}/normalized", accessor), "true");
        return accessor;
    };
    const std::vector<vec3> positions{{0.5, 0, 0}, {0, -8, 0}, {0, 0, 3}};
    const std::vector units(3, vec4(0.6, 0, -0.8, 0));
    File exponents(36), octahedral(12), quaternions(24);
#if MESHOPTIMIZER_VERSION >= 200
    meshopt_encodeFilterExp(exponents.data(), 3, 12, 15, &positions[0].x, meshopt_EncodeExpSharedVector);
#else
    meshopt_encodeFilterExp(exponents.data(), 3, 12, 15, &positions[0].x);
#endif
    meshopt_encodeFilterOct(octahedral.data(), 3, 4, 8, &units[0].x);
    meshopt_encodeFilterQuat(quaternions.data(), 3, 8, 16, &units[0].x);
    gltf.primitive("attributes/POSITION", filtered(exponents, "EXPONENTIAL", 5126, 3));
    gltf.primitive("attributes/NORMAL", filtered(octahedral, "OCTAHEDRAL", 5120, 3));
    gltf.primitive("attributes/COLOR_0", filtered(bytesOf(std::vector(3, Rgba(100, 20, 246, 255))), "COLOR", 5121, 4));
    gltf.set("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/ROTATION",
             filtered(quaternions, "QUATERNION", 5122, 4));
    gltf.primitive("indices",
                   gltf.accessor(gltf.compressedView(encodeMeshoptSequence({2, 0, 1}), 3, 4, "INDICES"), 5125, 1, 3));

    const Primitive primitive = firstPrimitive(gltf);
    EXPECT_EQ(primitive.positions, positions);
    EXPECT_EQ(primitive.indices, (Indices{2, 0, 1}));
    EXPECT_TRUE(isNear(primitive.normals[0], {0.6, 0, -0.8}, 0.02));
    EXPECT_TRUE(isNear(primitive.colors[0] * 255.0F, {130, 90, 90, 255}, 1e-3));
    EXPECT_TRUE(isNear(gltf.import().nodes[0].instances[0][0], {-0.28, 0, -0.96, 0}, 1e-3));
}

TEST(Compression, TheNewerMeshoptCodecIsRead) {
    // One word: three literal bytes in its first plane, and zeros in the others. Its tail starts each vertex at (9, 0,
    // 0).
    File encoded = bytesOf<uint8_t>({0xa1, 0b10'10'10'11, 0, 4, 1});
    encoded.resize(encoded.size() + 24);
    encoded[encoded.size() - 5] = std::byte{9};
    GltfBuilder gltf = GltfBuilder::triangle().set("/accessors/0/componentType", 5121);
    const size_t view = gltf.compressedView(encoded, 3, 4, "ATTRIBUTES");
    gltf.set("/accessors/0/bufferView", view).set("/bufferViews/1/byteStride", 4);
    EXPECT_EQ(firstPrimitive(gltf).positions, (std::vector<vec3>{{9, 0, 0}, {11, 0, 0}, {10, 0, 0}}));
}

TEST(Compression, DracoKeepsEachCornersAttributes) {
    for (const bool edgebreaker : {false, true}) {
        GltfBuilder gltf;
        const File draco = encodeDraco({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
                                       {{0, 0, 0, 255}, {255, 0, 0, 255}, {0, 255, 0, 255}}, edgebreaker);
        gltf.set("/accessors", R"([{'componentType': 5126, 'type': 'VEC3', 'count': 3},
            {'componentType': 5121, 'normalized': true, 'type': 'VEC4', 'count': 3}])");
        gltf.primitive("attributes", "{'POSITION': 0, 'COLOR_0': 1}");
        gltf.primitive("extensions/KHR_draco_mesh_compression/bufferView", gltf.view(draco));
        gltf.primitive("extensions/KHR_draco_mesh_compression/attributes", "{'POSITION': 0, 'COLOR_0': 1}");
        const Primitive primitive = firstPrimitive(gltf);
        EXPECT_TRUE(isNear(areaVectorOf(primitive, primitive.indices), {0, 0, 0.5}, 1e-3));
        for (size_t i = 0; i < 3; ++i) EXPECT_TRUE(isNear(primitive.colors[i], vec4(primitive.positions[i], 1), 1e-3));
    }
}

GltfBuilder& withNormalMap(GltfBuilder& gltf, const std::vector<float>& uvs, bool normals = true) {
    gltf.set("/materials/0/normalTexture", gltf.texture(encodePng({1, 1}, {{128, 128, 255, 255}})));
    const std::vector up(uvs.size() / 2, vec3(0, 0, 1));
    if (normals) gltf.primitive("attributes/NORMAL", gltf.accessor(gltf.view(bytesOf(up)), 5126, 3, up.size()));
    return gltf.primitive("material", 0).primitive("attributes/TEXCOORD_0", gltf.floats(2, uvs));
}

TEST(Tangents, FollowTheNormalMapsUvSet) {
    GltfBuilder gltf = GltfBuilder::triangle();
    EXPECT_TRUE(firstPrimitive(gltf).tangents.empty());
    EXPECT_EQ(firstPrimitive(withNormalMap(gltf, {0, 1, 1, 1, 0, 0})).tangents[0], vec4(1, 0, 0, 1));
    gltf.primitive("attributes/TEXCOORD_1", gltf.floats(2, {0, 0, 0, 1, 1, 0}))
        .set("/materials/0/normalTexture/texCoord", 1);
    EXPECT_EQ(firstPrimitive(gltf).tangents[0], vec4(0, 1, 0, 1));
}

TEST(Tangents, SplitWhereUvsAreMirrored) {
    GltfBuilder gltf = meshOf({{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {-1, 0, 0}}, {0, 2, 1, 0, 1, 3});
    const Primitive primitive = firstPrimitive(withNormalMap(gltf, {0, 1, 0, 0, 1, 1, 1, 1}));
    ASSERT_EQ(primitive.positions.size(), 6);
    for (size_t i = 0; i < 6; ++i) {
        float side = 0;
        for (size_t corner = i / 3 * 3; corner < i / 3 * 3 + 3; ++corner)
            side += primitive.positions[primitive.indices[corner]].x;
        EXPECT_EQ(primitive.tangents[primitive.indices[i]], vec4(side, 0, 0, side));
    }
}

TEST(Tangents, WeighFacesByTheirAngle) {
    // At the origin a right angle has u along X, and half a right angle has it along X + Y.
    GltfBuilder gltf = meshOf({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {-9, 0, 0}, {-9, -9, 0}}, {0, 1, 2, 0, 3, 4});
    const Primitive primitive = firstPrimitive(withNormalMap(gltf, {0, 0, 1, 0, 0, -1, -1, -1, -2, 0}));
    const vec3 expected = glm::normalize(2.0F * vec3(1, 0, 0) + glm::normalize(vec3(1, 1, 0)));
    EXPECT_TRUE(isNear(primitive.tangents[0], vec4(expected, 1)));
}

TEST(Tangents, DegenerateUvsStillGiveAFrame) {
    GltfBuilder gltf = GltfBuilder::triangle();
    const Primitive primitive = firstPrimitive(withNormalMap(gltf, {0, 0, 0, 0, 0, 0}));
    EXPECT_EQ(glm::dot(vec3(primitive.tangents[0]), primitive.normals[0]), 0);
}

TEST(Tangents, FlatFacesAndTheirMorphTargetsGetFrames) {
    GltfBuilder gltf = GltfBuilder::triangle();
    gltf.primitive("targets/0/POSITION", gltf.floats(3, {0, 0, 0, -1, 0, -1, 0, 0, 0}));  // a quarter turn about Y
    const Primitive primitive = firstPrimitive(withNormalMap(gltf, {0, 1, 1, 1, 0, 0}, false));
    EXPECT_EQ(primitive.normals[0], vec3(0, 0, 1));
    EXPECT_TRUE(isNear(primitive.normals[0] + primitive.morphTargets[0].normals[0], {1, 0, 0}));
    EXPECT_TRUE(isNear(vec3(primitive.tangents[0]) + primitive.morphTargets[0].tangents[0], {0, 0, -1}));
}

constexpr uint32_t kGridSide = 41;

/// A square of hills with its triangles in random order.
GltfBuilder terrain(float unit, float height) {
    std::vector<vec3> positions;
    std::vector<std::array<uint32_t, 3>> triangles;
    for (uint32_t i = 0; i < kGridSide * kGridSide; ++i) {
        const uint32_t x = i % kGridSide, y = i / kGridSide;
        positions.push_back(unit * vec3(x, y, height * std::sin(x / 5.0F) * std::cos(y / 7.0F)));
        if (x + 1 == kGridSide || y + 1 == kGridSide) continue;
        triangles.insert(triangles.end(), {{i, i + 1, i + kGridSide}, {i + 1, i + kGridSide + 1, i + kGridSide}});
    }
    std::ranges::shuffle(triangles, std::minstd_rand(1));
    Indices indices;
    for (const auto& triangle : triangles) indices.insert(indices.end(), triangle.begin(), triangle.end());
    return meshOf(positions, indices);
}

/// Strips of 600 triangles, each far from the next, with their triangles interleaved.
GltfBuilder mergedStrips(uint32_t strips) {
    std::vector<vec3> positions(602 * strips);
    for (uint32_t i = 0; i < positions.size(); ++i) positions[i] = vec3(i % strips * 1000, i / strips % 2, i / strips);
    Indices indices;
    for (uint32_t i = 0; i < 600 * strips; ++i) indices.insert(indices.end(), {i, i + strips, i + 2 * strips});
    return meshOf(positions, indices);
}

TEST(Parts, AMergedMeshComesApartWithAllItsTriangles) {
    const std::vector<Primitive> parts = mergedStrips(8).import().meshes.at(0).primitives;
    ASSERT_EQ(parts.size(), 8);
    std::set<float> places;
    for (const Primitive& part : parts) {
        places.insert(part.bounds.min.x);
        EXPECT_EQ(part.bounds.size(), vec3(0, 1, 601));
        ASSERT_EQ(part.indices.size(), 1800);
        for (size_t i = 0; i < part.indices.size(); i += 3)
            EXPECT_EQ(part.positions[part.indices[i + 2]] - part.positions[part.indices[i]], vec3(0, 0, 2));
    }
    EXPECT_EQ(places.size(), 8);
}

TEST(Parts, ABlendedOrRepeatedMeshStaysWhole) {
    const auto partsOf = [](const GltfBuilder& gltf) { return gltf.import().meshes.at(0).primitives.size(); };
    EXPECT_EQ(partsOf(mergedStrips(8).set("/materials/0/alphaMode", "'BLEND'").primitive("material", 0)), 1);
    EXPECT_EQ(partsOf(mergedStrips(8).set("/nodes/1/mesh", 0)), 1);
}

TEST(LevelsOfDetail, HalveAndKeepTheBorder) {
    const Primitive primitive = firstPrimitive(terrain(1, 3));
    ASSERT_GE(primitive.coarserLevels.size(), 3);
    for (size_t level = 0; level < 3; ++level) {
        const auto& indices = primitive.coarserLevels[level].indices;
        EXPECT_NEAR(indices.size(), primitive.indices.size() >> (level + 1), 30);
        EXPECT_TRUE(isNear(areaVectorOf(primitive, indices), areaVectorOf(primitive, primitive.indices), 0.05));
        const std::set used(indices.begin(), indices.end());
        for (uint32_t x = 0; x < kGridSide; ++x) EXPECT_TRUE(used.contains(x) && used.contains(x * kGridSide));
    }
    EXPECT_TRUE(firstPrimitive(GltfBuilder::triangle()).coarserLevels.empty());
}

TEST(LevelsOfDetail, HardEdgesDoNotHoldThemBackAndKeepTheirNormals) {
    // A roof of two flat slopes, in which every triangle has vertices of its own.
    std::vector<vec3> positions, normals;
    for (int x = -8; x < 8; ++x) {
        for (int z = 0; z < 16; ++z) {
            for (const int corner : {0, 2, 1, 1, 2, 3}) {
                const int across = x + corner % 2, along = z + corner / 2;
                positions.emplace_back(across, -std::abs(across), along);
                normals.push_back(
                    glm::normalize(vec3(x < 0 ? -1 : 1, 1, 1e-4F * static_cast<float>(normals.size() % 7))));
            }
        }
    }
    Primitive roof{.positions = positions, .normals = normals, .indices = Indices(positions.size())};
    std::iota(roof.indices.begin(), roof.indices.end(), 0);
    render::gltf::addCoarserLevels(roof);

    const render::LevelOfDetail& level = roof.coarserLevels.at(1);
    EXPECT_LE(level.indices.size(), roof.indices.size() / 4);
    EXPECT_LT(level.error, 0.01);
    for (size_t i = 0; i < level.indices.size(); ++i) {
        const auto corner = [&](size_t n) { return positions[level.indices[i - i % 3 + n]]; };
        const vec3 facing = glm::cross(corner(1) - corner(0), corner(2) - corner(0));
        EXPECT_GE(glm::dot(normals[level.indices[i]], facing), 0.999 * glm::length(facing));
    }
}

TEST(LevelsOfDetail, ErrorsAreInTheMeshsUnits) {
    const float error = firstPrimitive(terrain(1, 3)).coarserLevels.at(1).error;
    EXPECT_GT(error, 0.005);
    EXPECT_LT(error, 0.5);
    EXPECT_FLOAT_EQ(firstPrimitive(terrain(1024, 3)).coarserLevels.at(1).error, 1024 * error);
}

TEST(LevelsOfDetail, AFlatMeshThatCanDeformIsNotFreeToSimplify) {
    GltfBuilder flat = terrain(1, 0);
    EXPECT_LT(firstPrimitive(flat).coarserLevels.at(0).error, 1e-3);
    EXPECT_GT(firstPrimitive(flat.primitive("targets/0/POSITION", 0)).coarserLevels.at(0).error, 0.5);
}

TEST(LevelsOfDetail, TrianglesAreOrderedForTheVertexCacheUnlessBlended) {
    const auto missesPerTriangle = [](const Primitive& primitive) {
        return meshopt_analyzeVertexCache(primitive.indices.data(), primitive.indices.size(),
                                          primitive.positions.size(), 16, 0, 0)
            .acmr;
    };
    GltfBuilder gltf = terrain(1, 3);
    EXPECT_LT(missesPerTriangle(firstPrimitive(gltf)), 0.8);
    EXPECT_GT(missesPerTriangle(firstPrimitive(gltf.set("/materials/0/alphaMode", "'BLEND'").primitive("material", 0))),
              2.5);
}

}  // namespace
}  // namespace farframe::test
