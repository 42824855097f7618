#include "render/base/text.h"
#include "render/scene/import/extras.h"
#include "render/scene/import/sections.h"
#include "render/scene/import/textures.h"

namespace farframe::render::gltf {
namespace {

constexpr float kUnbounded = kLargestNumber;

template <int N>
glm::vec<N, float> colorFactor(const Json& json, glm::vec<N, float> fallback, float most = 1) {
    return glm::clamp(json.vector(fallback), 0.0F, most);
}

class MaterialReader {
public:
    MaterialReader(Document& document, TextureLibrary& textures, const Json& json)
        : document_(document), textures_(textures), json_(json) {}

    Material read() {
        material_.name = json_["name"].text("");
        material_.doubleSided = json_["doubleSided"].boolean(false);
        material_.unlit = static_cast<bool>(json_.extension("KHR_materials_unlit"));
        readAlphaMode();
        if (const Json glossy = json_.extension("KHR_materials_pbrSpecularGlossiness"); glossy && !material_.unlit) {
            readSpecularGlossiness(glossy);
        } else {
            readMetallicRoughness(json_["pbrMetallicRoughness"]);
            readSpecular(json_.extension("KHR_materials_specular"));
        }
        readNormalOcclusionAndEmission();
        readClearcoat(json_.extension("KHR_materials_clearcoat"));
        readSheen(json_.extension("KHR_materials_sheen"));
        readGlass(json_.extension("KHR_materials_transmission"), json_.extension("KHR_materials_volume"));
        material_.dispersion = json_.extension("KHR_materials_dispersion")["dispersion"].factor(0, 0, kUnbounded);
        readAnisotropy(json_.extension("KHR_materials_anisotropy"));
        readIridescence(json_.extension("KHR_materials_iridescence"));
        readDiffuseTransmission(json_.extension("KHR_materials_diffuse_transmission"));
        readLightmap(json_.extension("MOZ_lightmap"));
        readExtras();
        return std::move(material_);
    }

private:
    void bind(TextureSlot slot, const Json& info, const TextureUse& use) {
        if (info) material_.texture(slot) = textures_.reference(info, use);
    }

    TextureUse baseColorUse() const {
        TextureUse use{TextureContent::color};
        const bool masks = material_.alphaMode == AlphaMode::mask && material_.alphaCutoff > 0;
        use.alphaIsCoverage = masks || material_.alphaMode == AlphaMode::blend;
        if (masks && material_.alphaCutoff <= material_.baseColor.a)
            use.alphaCutoff = material_.alphaCutoff / material_.baseColor.a;
        return use;
    }

    void readAlphaMode() {
        const std::string mode = json_["alphaMode"].text("OPAQUE");
        if (mode == "MASK") {
            material_.alphaMode = AlphaMode::mask;
        } else if (mode == "BLEND") {
            material_.alphaMode = AlphaMode::blend;
        } else if (mode != "OPAQUE") {
            document_.warnings.add("{} has the unknown alphaMode {}; it is drawn opaque.", json_.path(), quote(mode));
        }
        material_.alphaCutoff = json_["alphaCutoff"].factor(0.5F, 0, kUnbounded);
    }

    void readMetallicRoughness(const Json& json) {
        material_.baseColor = colorFactor(json["baseColorFactor"], vec4(1));
        material_.metallic = json["metallicFactor"].factor(1);
        material_.roughness = json["roughnessFactor"].factor(1);
        bind(TextureSlot::baseColor, json["baseColorTexture"], baseColorUse());
        bind(TextureSlot::metallicRoughness, json["metallicRoughnessTexture"], {TextureContent::data});
    }

    void readSpecularGlossiness(const Json& json) {
        material_.specularGlossiness = true;
        material_.metallic = 0;
        material_.baseColor = colorFactor(json["diffuseFactor"], vec4(1));
        material_.specularColor = colorFactor(json["specularFactor"], vec3(1));
        material_.roughness = 1 - json["glossinessFactor"].factor(1);
        bind(TextureSlot::baseColor, json["diffuseTexture"], baseColorUse());
        bind(TextureSlot::metallicRoughness, json["specularGlossinessTexture"], {TextureContent::color});
    }

    void readSpecular(const Json& json) {
        // An index of 0 is glTF's way to write an infinite one.
        constexpr float kHighestIor = 1e4F;
        const Json ior = json_.extension("KHR_materials_ior")["ior"];
        material_.ior = ior.number(1) == 0 ? kHighestIor : ior.factor(1.5F, 1, kHighestIor);
        material_.specular = json["specularFactor"].factor(1);
        material_.specularColor = colorFactor(json["specularColorFactor"], vec3(1), kUnbounded);
        bind(TextureSlot::specular, json["specularTexture"], {TextureContent::data});
        bind(TextureSlot::specularColor, json["specularColorTexture"], {TextureContent::color});
    }

    void readNormalOcclusionAndEmission() {
        const Json strength = json_.extension("KHR_materials_emissive_strength")["emissiveStrength"];
        material_.emissive =
            colorFactor(json_["emissiveFactor"], vec3(0), kUnbounded) * strength.factor(1, 0, kUnbounded);
        material_.normalScale = json_["normalTexture"]["scale"].factor(1, -kUnbounded, kUnbounded);
        material_.occlusionStrength = json_["occlusionTexture"]["strength"].factor(1);
        bind(TextureSlot::normal, json_["normalTexture"], {TextureContent::normals});
        bind(TextureSlot::occlusion, json_["occlusionTexture"], {TextureContent::data});
        bind(TextureSlot::emissive, json_["emissiveTexture"], {TextureContent::color});
    }

    void readClearcoat(const Json& json) {
        material_.clearcoat = json["clearcoatFactor"].factor(0);
        material_.clearcoatRoughness = json["clearcoatRoughnessFactor"].factor(0);
        material_.clearcoatNormalScale = json["clearcoatNormalTexture"]["scale"].factor(1, -kUnbounded, kUnbounded);
        bind(TextureSlot::clearcoat, json["clearcoatTexture"], {TextureContent::data});
        bind(TextureSlot::clearcoatRoughness, json["clearcoatRoughnessTexture"], {TextureContent::data});
        bind(TextureSlot::clearcoatNormal, json["clearcoatNormalTexture"], {TextureContent::normals});
    }

    void readSheen(const Json& json) {
        material_.sheenColor = colorFactor(json["sheenColorFactor"], vec3(0));
        material_.sheenRoughness = json["sheenRoughnessFactor"].factor(0);
        bind(TextureSlot::sheenColor, json["sheenColorTexture"], {TextureContent::color});
        bind(TextureSlot::sheenRoughness, json["sheenRoughnessTexture"], {TextureContent::data});
    }

    void readGlass(const Json& transmission, const Json& volume) {
        material_.transmission = transmission["transmissionFactor"].factor(0);
        material_.thickness = volume["thicknessFactor"].factor(0, 0, kUnbounded);
        material_.attenuationColor = colorFactor(volume["attenuationColor"], vec3(1));
        if (const float distance = volume["attenuationDistance"].factor(0, 0, kUnbounded); distance > 0)
            material_.attenuationDistance = distance;
        bind(TextureSlot::transmission, transmission["transmissionTexture"], {TextureContent::data});
        bind(TextureSlot::thickness, volume["thicknessTexture"], {TextureContent::data});
    }

    void readAnisotropy(const Json& json) {
        material_.anisotropy = json["anisotropyStrength"].factor(0);
        material_.anisotropyRotation = json["anisotropyRotation"].factor(0, -kUnbounded, kUnbounded);
        bind(TextureSlot::anisotropy, json["anisotropyTexture"], {TextureContent::data});
    }

    void readIridescence(const Json& json) {
        // Far beyond these, the film's phase would overflow a float.
        constexpr float kHighestFilmIor = 100, kThickestFilm = 1e6F;
        material_.iridescence = json["iridescenceFactor"].factor(0);
        material_.iridescenceIor = json["iridescenceIor"].factor(1.3F, 1, kHighestFilmIor);
        material_.iridescenceThicknessMinimum = json["iridescenceThicknessMinimum"].factor(100, 0, kThickestFilm);
        material_.iridescenceThicknessMaximum = json["iridescenceThicknessMaximum"].factor(400, 0, kThickestFilm);
        bind(TextureSlot::iridescence, json["iridescenceTexture"], {TextureContent::data});
        bind(TextureSlot::iridescenceThickness, json["iridescenceThicknessTexture"], {TextureContent::data});
    }

    void readDiffuseTransmission(const Json& json) {
        material_.diffuseTransmission = json["diffuseTransmissionFactor"].factor(0);
        material_.diffuseTransmissionColor = colorFactor(json["diffuseTransmissionColorFactor"], vec3(1));
        bind(TextureSlot::diffuseTransmission, json["diffuseTransmissionTexture"], {TextureContent::data});
        bind(TextureSlot::diffuseTransmissionColor, json["diffuseTransmissionColorTexture"], {TextureContent::color});
    }

    void readLightmap(const Json& json) {
        material_.lightmapIntensity = json["intensity"].factor(1, 0, kUnbounded);
        bind(TextureSlot::lightmap, json, {TextureContent::color});
    }

    void readExtras() {
        Extras extras(document_, json_);
        material_.surface =
            extras.choice<SurfaceKind>("surface", {"standard", "skin", "hair", "leather", "wax", "water"})
                .value_or(SurfaceKind::standard);
        material_.subsurface = extras.number("subsurface", 0, 1).value_or(0);
        extras.warnAboutRest();
    }

    Document& document_;
    TextureLibrary& textures_;
    const Json& json_;
    Material material_;
};

}  // namespace

void readMaterials(Document& document, const ImportOptions& options, Scene& scene) {
    kMaterials.check(document["materials"].size());
    TextureLibrary textures(document);
    for (const Json& material : document["materials"].items())
        scene.materials.push_back(MaterialReader(document, textures, material).read());
    scene.textures = textures.decode(options, scene.materials);
    for (const Json& variant : document.extension("KHR_materials_variants")["variants"].items())
        scene.variants.push_back(variant["name"].text(""));
}

}  // namespace farframe::render::gltf
