#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "render/base/array.h"
#include "render/base/math.h"

namespace farframe::render {

enum class TexelFormat { rgba8, bc1, bc2, bc3, bc4, bc5, bc6h, bc7 };

/// An image that is ready to upload. One that materials use both as colour and as data appears twice.
struct Texture {
    std::string name;
    TexelFormat format = TexelFormat::rgba8;
    bool srgb = false;
    uvec2 size{1, 1};
    std::vector<Array<std::byte>> mips;  // the largest first; each halves, rounding down
};

enum class Wrap { repeat, clamp, mirror };

struct TextureSampler {
    bool linearMagnify = true;
    bool linearMinify = true;
    bool mipmaps = true;
    bool linearMipmaps = true;
    Wrap wrapU = Wrap::repeat;
    Wrap wrapV = Wrap::repeat;
};

struct TextureRef {
    uint texture = 0;
    TextureSampler sampler;
    uint uvSet = 0;          // 0 or 1
    mat3 uvTransform{1.0F};  // KHR_texture_transform, applied to (u, v, 1)
};

/// Channels are as in glTF. A specular-glossiness material keeps its diffuse map in `baseColor`, and its
/// specular-glossiness map, which is sRGB, in `metallicRoughness`.
enum class TextureSlot {
    baseColor,
    metallicRoughness,
    normal,
    occlusion,
    emissive,
    specular,
    specularColor,
    clearcoat,
    clearcoatRoughness,
    clearcoatNormal,
    sheenColor,
    sheenRoughness,
    transmission,
    thickness,
    anisotropy,
    iridescence,
    iridescenceThickness,
    diffuseTransmission,
    diffuseTransmissionColor,
    lightmap,  // MOZ_lightmap: indirect irradiance over pi, in sRGB
};
constexpr size_t kTextureSlotCount = static_cast<size_t>(TextureSlot::lightmap) + 1;

enum class AlphaMode { opaque, mask, blend };

/// What a material is made of, where glTF's parameters cannot say it: the extra `farframe_surface`.
enum class SurfaceKind { standard, skin, hair, leather, wax, water };

/// Defaults are those of glTF's default material.
struct Material {
    std::string name;
    AlphaMode alphaMode = AlphaMode::opaque;
    float alphaCutoff = 0.5F;
    bool doubleSided = false;
    bool unlit = false;

    vec4 baseColor{1};
    float metallic = 1;
    float roughness = 1;
    vec3 emissive{0};  // times KHR_materials_emissive_strength
    float normalScale = 1;
    float occlusionStrength = 1;
    float lightmapIntensity = 1;

    /// KHR_materials_pbrSpecularGlossiness: `baseColor` is then the diffuse factor, `specularColor` the
    /// specular factor, and `roughness` one minus the glossiness factor.
    bool specularGlossiness = false;

    float ior = 1.5F;
    float specular = 1;
    vec3 specularColor{1};
    float clearcoat = 0;
    float clearcoatRoughness = 0;
    float clearcoatNormalScale = 1;
    vec3 sheenColor{0};
    float sheenRoughness = 0;
    float transmission = 0;
    float thickness = 0;
    vec3 attenuationColor{1};
    float attenuationDistance = std::numeric_limits<float>::infinity();
    float dispersion = 0;  // 20 over the Abbe number
    float anisotropy = 0;
    float anisotropyRotation = 0;  // radians, from the tangent toward the bitangent
    float iridescence = 0;
    float iridescenceIor = 1.3F;
    float iridescenceThicknessMinimum = 100;  // nanometres
    float iridescenceThicknessMaximum = 400;
    float diffuseTransmission = 0;
    vec3 diffuseTransmissionColor{1};

    SurfaceKind surface = SurfaceKind::standard;
    float subsurface = 0;  // `farframe_subsurface`, 0 to 1: the share of diffuse light that scatters under the surface

    std::array<std::optional<TextureRef>, kTextureSlotCount> textures;

    std::optional<TextureRef>& texture(TextureSlot slot) { return textures[static_cast<size_t>(slot)]; }
    const std::optional<TextureRef>& texture(TextureSlot slot) const { return textures[static_cast<size_t>(slot)]; }
};

}  // namespace farframe::render
