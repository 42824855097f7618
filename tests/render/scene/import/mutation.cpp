#include "tests/render/scene/import/mutation.h"

#include <fmt/core.h>

#include <cstring>
#include <random>

#include "tests/render/scene/import/encoders.h"
#include "tests/render/scene/import/json_mutation.h"

namespace farframe::test {
namespace {

GltfBuilder animatedSample() {
    GltfBuilder gltf = GltfBuilder::triangle();
    gltf.primitive("indices", gltf.integers(1, {0, 1, 2}));
    gltf.primitive("attributes/NORMAL", gltf.floats(3, {0, 0, 1, 0, 0, 1, 0, 0, 1}));
    gltf.primitive("attributes/JOINTS_0", gltf.integers(4, {0, 1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0}));
    gltf.primitive("attributes/WEIGHTS_0", gltf.floats(4, {0.5, 0.5, 0, 0, 1, 0, 0, 0, 0.25, 0.75, 0, 0}));
    const std::string sparse = fmt::format(
        "{{'componentType': 5126, 'type': 'VEC3', 'count': 3, 'sparse': {{'count': 1, "
        "'indices': {{'bufferView': {}, 'componentType': 5121}}, 'values': {{'bufferView': {}}}}}}}",
        gltf.view(bytesOf<uint8_t>({2})), gltf.view(bytesOf<float>({0, 0, 1})));
    gltf.primitive("targets/0/POSITION", gltf.append("/accessors", sparse));
    gltf.set("/nodes", R"([{'mesh': 0, 'skin': 0, 'weights': [0.5]}, {'children': [2], 'translation': [0, 1, 0]},
        {'rotation': [0, 0, 0, 1], 'scale': [1, 2, 1], 'children': [3]},
        {'camera': 0, 'matrix': [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 4, 1]},
        {'extensions': {'KHR_lights_punctual': {'light': 0}}, 'camera': 1,
         'extras': {'farframe_emitter': 'smoke', 'farframe_rate': 5, 'farframe_color': [1, 1, 1]}}])");
    gltf.set("/scenes", "[{'nodes': [0, 1, 4], 'extras': {'farframe_set.ao': 'none'}}, {'nodes': [0]}]")
        .set("/scene", 0);
    gltf.set("/cameras", R"([{'type': 'perspective', 'perspective': {'yfov': 0.7, 'znear': 0.1}},
        {'type': 'orthographic', 'orthographic': {'ymag': 1}}])");
    gltf.set("/extensions/KHR_lights_punctual/lights/0",
             "{'type': 'spot', 'color': [1, 1, 1], 'intensity': 5, 'range': 9, 'spot': {'outerConeAngle': 0.5}}");
    gltf.set("/skins/0/joints", "[1, 2]");
    gltf.set("/skins/0/inverseBindMatrices",
             gltf.accessor(gltf.view(bytesOf(std::vector(2, render::mat4(1)))), 5126, 16, 2));
    gltf.set("/animations/0", fmt::format(R"({{'samplers': [{{'input': {0}, 'output': {1}}},
            {{'input': {0}, 'output': {2}, 'interpolation': 'CUBICSPLINE'}}],
        'channels': [{{'sampler': 0, 'target': {{'node': 2, 'path': 'rotation'}}}},
            {{'sampler': 1, 'target': {{'node': 0, 'path': 'weights'}}}}]}})",
                                          gltf.floats(1, {0, 1}), gltf.floats(4, {0, 0, 0, 1, 0, 1, 0, 0}),
                                          gltf.floats(1, {0, 0, 1, 1, 1, 0})));
    gltf.set("/nodes/3/extensions/KHR_node_visibility/visible", "false");
    for (const char* pointer : {"/nodes/3/extensions/KHR_node_visibility/visible", "/cameras/0/perspective/zfar",
                                "/extensions/KHR_lights_punctual/lights/0/range"}) {
        gltf.append("/animations/0/channels",
                    fmt::format("{{'sampler': 1, 'target': {{'path': 'pointer', 'extensions': "
                                "{{'KHR_animation_pointer': {{'pointer': '{}'}}}}}}}}",
                                pointer));
    }
    return gltf;
}

GltfBuilder texturedSample() {
    GltfBuilder gltf = GltfBuilder::triangle();
    gltf.primitive("attributes/TEXCOORD_0", gltf.floats(2, {0, 1, 1, 1, 0, 0}));
    gltf.primitive("material", 0);
    gltf.primitive("extensions/KHR_materials_variants/mappings", "[{'material': 1, 'variants': [0]}]");
    gltf.set("/extensions/KHR_materials_variants/variants", "[{'name': 'glass'}]");
    gltf.set("/materials", R"([{'alphaMode': 'MASK', 'alphaCutoff': 0.3, 'emissiveFactor': [1, 1, 1],
        'pbrMetallicRoughness': {'baseColorFactor': [1, 1, 1, 1], 'roughnessFactor': 0.5}},
        {'alphaMode': 'BLEND', 'extras': {'farframe_surface': 'wax'}, 'extensions': {'KHR_materials_ior': {'ior': 1.3},
         'KHR_materials_transmission': {'transmissionFactor': 1}, 'KHR_materials_volume': {'attenuationDistance': 2}}}])");
    std::vector<Rgba> texels(15);
    for (int i = 0; i < 15; ++i) texels[i] = Rgba(17 * i, 128, 255 - 9 * i, 18 * i);
    gltf.set("/materials/0/pbrMetallicRoughness/baseColorTexture", gltf.texture(encodePng({5, 3}, texels)));
    gltf.set("/materials/0/normalTexture", gltf.texture(encodeWebp({5, 3}, texels)));
    gltf.set("/materials/0/emissiveTexture", gltf.texture(encodeJpeg({5, 3}, texels)));
    gltf.set("/materials/0/occlusionTexture", gltf.texture(ddsFile({4, 2}, 98, 3, File(48, std::byte{0x42}))));
    gltf.set("/materials/0/emissiveTexture/extensions/KHR_texture_transform",
             "{'offset': [0.5, 0], 'rotation': 1, 'scale': [2, 2], 'texCoord': 0}");
    gltf.set("/samplers/0", "{'minFilter': 9987, 'wrapS': 33071}").set("/textures/0/sampler", 0);
    return gltf;
}

GltfBuilder compressedSample() {
    GltfBuilder gltf;
    const std::vector<render::vec3> corners{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 1, 0}, {1, 0, 0}, {1, 1, 0}};
    const size_t vertices = gltf.compressedView(encodeMeshoptVertices(bytesOf(corners), 12), 6, 12, "ATTRIBUTES");
    const size_t indices = gltf.compressedView(encodeMeshoptTriangles({0, 1, 2, 3, 4, 5}), 6, 2, "TRIANGLES");
    gltf.primitive("attributes/POSITION", gltf.accessor(vertices, 5126, 3, 6));
    gltf.primitive("indices", gltf.accessor(indices, 5123, 1, 6));
    gltf.primitive("mode", 5);
    for (const bool edgebreaker : {false, true}) {
        const size_t view = gltf.view(encodeDraco(corners, std::vector(6, Rgba(255)), edgebreaker));
        gltf.append("/meshes/0/primitives",
                    fmt::format(R"({{'attributes': {{'POSITION': 0}}, 'indices': 1, 'extensions':
            {{'KHR_draco_mesh_compression': {{'bufferView': {}, 'attributes': {{'POSITION': 0}}}}}}}})",
                                view));
    }
    gltf.set("/nodes/0/mesh", 0);
    gltf.set("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/TRANSLATION", gltf.floats(3, {0, 0, 0, 2, 0, 0}));
    return gltf;
}

void mutateBinary(File& bytes, std::minstd_rand& random) {
    constexpr uint32_t kAwkward[] = {0, 1, 0x7fc00000, 0x7f800000, 0x7f7fffff, 0x5d000000, 0x80000000, 0xffffffff};
    const size_t offset = random() % bytes.size();
    if (random() % 2 == 0) {
        bytes[offset] = static_cast<std::byte>(random());
    } else {
        std::memcpy(&bytes[offset / 4 * 4], &kAwkward[random() % std::size(kAwkward)], 4);
    }
}

}  // namespace

const std::vector<GltfBuilder>& sampleFiles() {
    static const std::vector<GltfBuilder> kFiles{animatedSample(), texturedSample(), compressedSample()};
    return kFiles;
}

File mutated(const GltfBuilder& file, std::span<const uint32_t> seeds) {
    GltfBuilder damaged = file;
    for (const uint32_t seed : seeds) {
        std::minstd_rand random(seed);
        random.discard(2);  // the first numbers from nearby seeds are alike
        if (random() % 2 == 0) {
            mutateJson(damaged.json, random);
        } else {
            mutateBinary(damaged.binary, random);
        }
    }
    return damaged.glb();
}

}  // namespace farframe::test
