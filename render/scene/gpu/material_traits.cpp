#include "render/scene/gpu/material_traits.h"

#include <map>

#include "render/scene/animation.h"

namespace farframe::render {
namespace {

Gloss glossOf(const Material& material) {
    constexpr float kRoughestGloss = 0.45F, kSmoothestMatte = 0.8F;
    if (material.roughness < kRoughestGloss || material.metallic > 0.5F || material.specularGlossiness)
        return Gloss::glossy;
    const bool matte = material.roughness >= kSmoothestMatte && material.metallic == 0 &&
                       !material.texture(TextureSlot::metallicRoughness) &&
                       (lobesOf(material) & (kLobeAnisotropy | kLobeIridescence | kLobeDiffuseTransmission)) == 0;
    return matte ? Gloss::matte : Gloss::dull;
}

/// A factor's peak says whether its lobe is ever there. It does not say how low a roughness or an index gets.
MaterialTraits traitsOfAnimated(const Material& peak, uint index, bool uvsCanMove) {
    return {featuresOf(peak) | kFeatureMaterialTable | (uvsCanMove ? kFeatureUvTransform : 0),
            lobesOf(peak) | kLobeSpecular, Gloss::glossy, true, index};
}

/// Passes ask glass and the special surfaces for their very factors.
bool canShare(const Material& material, const MaterialTraits& traits) {
    return !traits.animated && (traits.features & kFeatureTransmission) == 0 &&
           material.surface == SurfaceKind::standard;
}

/// All that the materials of a batch have in common, as numbers to sort by.
std::vector<double> sharingKey(const Material& material, const MaterialTraits& traits) {
    std::vector<double> key;
    const auto add = [&](auto... values) { (key.push_back(static_cast<double>(values)), ...); };
    add(traits.features, traits.lobes, traits.gloss, material.alphaMode, material.doubleSided,
        material.emissive != vec3(0));
    for (const std::optional<TextureRef>& texture : material.textures) {
        if (!texture) continue;
        const TextureSampler& sampler = texture->sampler;
        add(texture->texture, sampler.linearMagnify, sampler.linearMinify, sampler.mipmaps, sampler.linearMipmaps,
            sampler.wrapU, sampler.wrapV);
    }
    // Depth-only passes cut the leader's holes into all, which spares their vertices the material's index.
    const bool cutsHoles = material.alphaMode == AlphaMode::mask ||
                           (material.alphaMode == AlphaMode::blend && material.baseColor.a >= kOpaqueAlpha);
    if (cutsHoles) {
        const TextureRef mask = material.texture(TextureSlot::baseColor).value_or(TextureRef{});
        add(material.baseColor.a, material.alphaCutoff, mask.uvSet);
        for (int column = 0; column < 3; ++column) add(mask.uvTransform[column].x, mask.uvTransform[column].y);
    }
    return key;
}

void shareBatches(const Scene& scene, std::vector<MaterialTraits>& traits) {
    std::map<std::vector<double>, std::vector<uint>> families;
    for (uint index = 0; index < traits.size(); ++index) {
        const Material& material = scene.materials[index];
        if (canShare(material, traits[index])) families[sharingKey(material, traits[index])].push_back(index);
    }
    for (const auto& [key, members] : families) {
        if (members.size() < kFewestMaterialsToShare) continue;
        for (const uint member : members) {
            traits[member].leader = members.front();
            traits[member].features |= kFeatureMaterialTable;
        }
    }
}

}  // namespace

std::vector<MaterialTraits> findMaterialTraits(const Scene& scene, const Editable& editable) {
    std::vector<MaterialTraits> traits;
    traits.reserve(scene.materials.size());
    for (const Material& material : scene.materials) {
        traits.push_back(
            {featuresOf(material), lobesOf(material), glossOf(material), false, static_cast<uint>(traits.size())});
    }
    if (!scene.clips.empty() || !editable.materials.empty()) {
        const Pose pose(scene, editable);
        for (const auto& [index, material] : pose.animatedMaterials())
            traits[index] = traitsOfAnimated(pose.peakMaterial(index), index, !scene.clips.empty());
    }
    shareBatches(scene, traits);
    return traits;
}

uint featuresOf(const Material& material) {
    uint features = 0;
    for (uint slot = 0; slot < kTextureSlotCount; ++slot) {
        const std::optional<TextureRef>& texture = material.textures[slot];
        if (!texture) continue;
        features |= 1U << slot;
        const bool transformed = texture->uvSet != 0 || texture->uvTransform != mat3(1);
        if (transformed && 1U << slot != kFeatureLightmap) features |= kFeatureUvTransform;
    }
    if (material.alphaMode != AlphaMode::opaque) features |= kFeatureAlphaTest;
    if (material.unlit) features |= kFeatureUnlit;
    if (material.specularGlossiness) features |= kFeatureSpecularGlossiness;
    if (material.transmission > 0 || material.surface == SurfaceKind::water) features |= kFeatureTransmission;
    return features;
}

uint lobesOf(const Material& material) {
    const bool specular = material.specularGlossiness || material.ior != 1.5F || material.specular != 1 ||
                          material.specularColor != vec3(1) || material.texture(TextureSlot::specular) ||
                          material.texture(TextureSlot::specularColor);
    return (specular ? kLobeSpecular : 0) | (material.clearcoat > 0 ? kLobeClearcoat : 0) |
           (material.sheenColor != vec3(0) ? kLobeSheen : 0) | (material.anisotropy > 0 ? kLobeAnisotropy : 0) |
           (material.iridescence > 0 ? kLobeIridescence : 0) |
           (material.diffuseTransmission > 0 ? kLobeDiffuseTransmission : 0);
}

}  // namespace farframe::render
