#include "tests/render/scene/import/encoders.h"
#include "tests/render/scene/import/expectations.h"

namespace farframe::test {
namespace {

using render::Material, render::TextureSlot;

/// Textures 0 and 1 are there for `json` to use.
GltfBuilder withMaterial(const std::string& json) {
    GltfBuilder gltf = GltfBuilder::triangle().primitive("material", 0).set("/materials/0", json);
    for (const uint8_t grey : {10, 20}) gltf.texture(encodePng({1, 1}, {Rgba(grey)}));
    return gltf;
}

TEST(Materials, APrimitiveWithoutOneGetsTheDefault) {
    const Scene scene = GltfBuilder::triangle().set("/materials/0/pbrMetallicRoughness/metallicFactor", 0).import();
    EXPECT_EQ(scene.materials[scene.meshes[0].primitives[0].material].metallic, 1);
}

TEST(Materials, EachFactorReachesItsField) {
    const Scene scene = withMaterial(R"({'alphaMode': 'MASK', 'alphaCutoff': 0.25, 'doubleSided': true,
        'pbrMetallicRoughness': {'baseColorFactor': [0.1, 0.2, 0.3, 0.4], 'metallicFactor': 0.5, 'roughnessFactor': 1.01},
        'emissiveFactor': [1, 0.5, 0], 'normalTexture': {'index': 0, 'scale': -2},
        'occlusionTexture': {'index': 0, 'strength': 0.6}, 'extensions': {
        'KHR_materials_emissive_strength': {'emissiveStrength': 8}, 'KHR_materials_ior': {'ior': 1.33},
        'KHR_materials_specular': {'specularFactor': 0.7, 'specularColorFactor': [3, 2, 1]},
        'KHR_materials_clearcoat': {'clearcoatFactor': 0.8, 'clearcoatRoughnessFactor': 0.9,
                                    'clearcoatNormalTexture': {'index': 1, 'scale': 3}},
        'KHR_materials_sheen': {'sheenColorFactor': [0, 1, 0], 'sheenRoughnessFactor': 0.15},
        'KHR_materials_transmission': {'transmissionFactor': 0.35},
        'KHR_materials_volume': {'thicknessFactor': 4, 'attenuationDistance': 5, 'attenuationColor': [0, 0, 1]}},
        'extras': {'farframe_surface': 'wax', 'farframe_subsurface': 0.45}})")
                            .import();
    const Material& m = scene.materials[0];
    EXPECT_TRUE(m.alphaMode == render::AlphaMode::mask && m.doubleSided && m.surface == render::SurfaceKind::wax);
    EXPECT_EQ(m.baseColor, vec4(0.1, 0.2, 0.3, 0.4));
    EXPECT_EQ((std::vector{m.emissive, m.specularColor, m.sheenColor, m.attenuationColor}),
              (std::vector<vec3>{{8, 4, 0}, {3, 2, 1}, {0, 1, 0}, {0, 0, 1}}));
    EXPECT_EQ((std::vector{m.alphaCutoff, m.metallic, m.roughness, m.normalScale, m.occlusionStrength, m.ior,
                           m.specular, m.clearcoat, m.clearcoatRoughness, m.clearcoatNormalScale, m.sheenRoughness,
                           m.transmission, m.thickness, m.attenuationDistance, m.subsurface}),
              (std::vector<float>{0.25, 0.5, 1, -2, 0.6, 1.33, 0.7, 0.8, 0.9, 3, 0.15, 0.35, 4, 5, 0.45}));
}

TEST(Materials, TheRarerExtensionsReachTheirFields) {
    const Scene scene = withMaterial(R"({'extensions': {
        'KHR_materials_anisotropy': {'anisotropyStrength': 0.6, 'anisotropyRotation': -4},
        'KHR_materials_iridescence': {'iridescenceFactor': 0.7, 'iridescenceIor': 1.8,
                                      'iridescenceThicknessMinimum': 500, 'iridescenceThicknessMaximum': 200},
        'KHR_materials_dispersion': {'dispersion': 2.5},
        'KHR_materials_diffuse_transmission': {'diffuseTransmissionFactor': 0.3,
                                               'diffuseTransmissionColorFactor': [1, 0.5, 0]}}})")
                            .import();
    const Material& m = scene.materials[0];
    EXPECT_EQ(
        (std::vector{m.anisotropy, m.anisotropyRotation, m.iridescence, m.iridescenceIor, m.iridescenceThicknessMinimum,
                     m.iridescenceThicknessMaximum, m.dispersion, m.diffuseTransmission}),
        (std::vector<float>{0.6, -4, 0.7, 1.8, 500, 200, 2.5, 0.3}));
    EXPECT_EQ(m.diffuseTransmissionColor, vec3(1, 0.5, 0));
}

TEST(Materials, EachTextureReachesItsSlotInItsColorSpace) {
    const std::tuple<std::string, TextureSlot, bool> cases[] = {
        {"pbrMetallicRoughness/baseColor", TextureSlot::baseColor, true},
        {"pbrMetallicRoughness/metallicRoughness", TextureSlot::metallicRoughness, false},
        {"normal", TextureSlot::normal, false},
        {"occlusion", TextureSlot::occlusion, false},
        {"emissive", TextureSlot::emissive, true},
        {"extensions/KHR_materials_specular/specular", TextureSlot::specular, false},
        {"extensions/KHR_materials_specular/specularColor", TextureSlot::specularColor, true},
        {"extensions/KHR_materials_clearcoat/clearcoat", TextureSlot::clearcoat, false},
        {"extensions/KHR_materials_clearcoat/clearcoatRoughness", TextureSlot::clearcoatRoughness, false},
        {"extensions/KHR_materials_clearcoat/clearcoatNormal", TextureSlot::clearcoatNormal, false},
        {"extensions/KHR_materials_sheen/sheenColor", TextureSlot::sheenColor, true},
        {"extensions/KHR_materials_sheen/sheenRoughness", TextureSlot::sheenRoughness, false},
        {"extensions/KHR_materials_transmission/transmission", TextureSlot::transmission, false},
        {"extensions/KHR_materials_volume/thickness", TextureSlot::thickness, false},
        {"extensions/KHR_materials_anisotropy/anisotropy", TextureSlot::anisotropy, false},
        {"extensions/KHR_materials_iridescence/iridescence", TextureSlot::iridescence, false},
        {"extensions/KHR_materials_iridescence/iridescenceThickness", TextureSlot::iridescenceThickness, false},
        {"extensions/KHR_materials_diffuse_transmission/diffuseTransmission", TextureSlot::diffuseTransmission, false},
        {"extensions/KHR_materials_diffuse_transmission/diffuseTransmissionColor",
         TextureSlot::diffuseTransmissionColor, true},
        {"extensions/KHR_materials_pbrSpecularGlossiness/diffuse", TextureSlot::baseColor, true},
        {"extensions/KHR_materials_pbrSpecularGlossiness/specularGlossiness", TextureSlot::metallicRoughness, true},
    };
    for (const auto& [path, slot, srgb] : cases) {
        const Scene scene = withMaterial("{}").set("/materials/0/" + path + "Texture/index", 1).import();
        ASSERT_TRUE(scene.materials[0].texture(slot)) << path;
        ASSERT_EQ(scene.textures.size(), 1) << "unused images are not decoded";
        EXPECT_EQ(scene.textures[0].srgb, srgb) << path;
        EXPECT_EQ(scene.textures[0].mips[0][0], std::byte{20});
    }
}

TEST(Materials, SpecularGlossinessReplacesItsFallback) {
    const Material material = withMaterial(R"({'pbrMetallicRoughness': {'baseColorTexture': {'index': 0}},
        'extensions': {'KHR_materials_pbrSpecularGlossiness':
            {'diffuseFactor': [1, 0, 0, 1], 'specularFactor': [0, 0.5, 0], 'glossinessFactor': 0.75}}})")
                                  .import()
                                  .materials[0];
    EXPECT_TRUE(material.specularGlossiness && !material.texture(TextureSlot::baseColor));
    EXPECT_EQ(material.baseColor, vec4(1, 0, 0, 1));
    EXPECT_EQ(material.specularColor, vec3(0, 0.5, 0));
    EXPECT_EQ(material.roughness, 0.25);
    EXPECT_TRUE(withMaterial("{'extensions': {'KHR_materials_unlit': {}}}").import().materials[0].unlit);
}

TEST(Materials, AnImageIsDecodedOnceForEachWayOfReadingIt) {
    const Scene scene = withMaterial(R"({'emissiveTexture': {'index': 0}, 'occlusionTexture': {'index': 0},
        'pbrMetallicRoughness': {'baseColorTexture': {'index': 0}, 'metallicRoughnessTexture': {'index': 0}}})")
                            .import();
    EXPECT_EQ(scene.textures.size(), 2);
}

TEST(Materials, TransformsAndSamplersFollowTheSpecification) {
    GltfBuilder gltf = withMaterial(R"({'emissiveTexture': {'index': 0, 'extensions': {'KHR_texture_transform':
        {'offset': [10, 20], 'rotation': 1.5707963268, 'scale': [2, 3], 'texCoord': 1}}}})");
    gltf.set("/samplers/0", "{'magFilter': 9728, 'minFilter': 9985, 'wrapS': 33071, 'wrapT': 33648}");
    const render::TextureRef reference =
        *gltf.set("/textures/0/sampler", 0).import().materials[0].texture(TextureSlot::emissive);
    EXPECT_EQ(reference.uvSet, 1);
    EXPECT_TRUE(isNear(reference.uvTransform * vec3(1, 1, 1), {13, 18, 1}));
    const render::TextureSampler& sampler = reference.sampler;
    EXPECT_TRUE(!sampler.linearMagnify && sampler.linearMinify && sampler.mipmaps && !sampler.linearMipmaps);
    EXPECT_TRUE(sampler.wrapU == render::Wrap::clamp && sampler.wrapV == render::Wrap::mirror);
    EXPECT_TRUE(warns(withMaterial("{'emissiveTexture': {'index': 0, 'texCoord': 2}}").import(), "UV set 2"));
}

TEST(Materials, AVariantsNormalMapBringsTangents) {
    GltfBuilder gltf = withMaterial("{}").set("/materials/1/normalTexture/index", 0);
    gltf.set("/extensions/KHR_materials_variants/variants", "[{'name': 'plain'}, {'name': 'bumpy'}]");
    gltf.primitive("extensions/KHR_materials_variants/mappings", "[{'material': 1, 'variants': [1]}]");
    EXPECT_EQ(gltf.import().variants, (std::vector<std::string>{"plain", "bumpy"}));
    EXPECT_EQ(firstPrimitive(gltf).materialOfVariant, (std::map<uint, uint>{{1, 1}}));
    EXPECT_FALSE(firstPrimitive(gltf).tangents.empty());
}

TEST(Materials, MissingAndDamagedImagesWarnAndTheRestStay) {
    GltfBuilder gltf = withMaterial("{'normalTexture': {'index': 0}, 'emissiveTexture': {'index': 1}}");
    const Scene missing = gltf.set("/images/0", "{'uri': 'gone.png'}").import();
    EXPECT_TRUE(warns(missing, "'gone.png' is left out, as it is missing"));

    gltf.files["gone.png"] = encodePng({1, 1}, {Rgba(0)});
    gltf.files["gone.png"].resize(44);  // the header is whole
    const Scene damaged = gltf.import();
    EXPECT_TRUE(warns(damaged, "its PNG data is damaged"));
    for (const Scene* scene : {&missing, &damaged}) {
        EXPECT_FALSE(scene->materials[0].texture(TextureSlot::normal));
        EXPECT_EQ(scene->textures[scene->materials[0].texture(TextureSlot::emissive)->texture].mips[0][0],
                  std::byte{20});
    }
}

TEST(Materials, AnExtensionsImageIsPreferredAndFallsBack) {
    GltfBuilder gltf = withMaterial("{'emissiveTexture': {'index': 0}}");
    gltf.set("/textures/0/extensions/EXT_texture_webp/source", 1);
    EXPECT_EQ(gltf.import().textures[0].mips[0][0], std::byte{20});
    EXPECT_EQ(gltf.set("/images/1", "{'uri': 'gone.webp'}").import().textures[0].mips[0][0], std::byte{10});
}

}  // namespace
}  // namespace farframe::test
