#include "render/scene/animation_pointer.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>

namespace farframe::render {
namespace {

constexpr float kAnyValue = 1e18F, kPi = std::numbers::pi_v<float>;

template <typename Owner>
struct Pointable {
    std::string_view path;
    uint width;
    void (*set)(Owner& owner, const vec4& value);
    float least = 0, most = 1, neutral = 0;

    void clampAndSet(Owner& owner, const vec4& value) const { set(owner, glm::clamp(value, least, most)); }
};

template <auto member, typename Owner>
void setScalar(Owner& owner, const vec4& value) {
    owner.*member = value.x;
}

template <auto member, typename Owner>
void setVector(Owner& owner, const vec4& value) {
    owner.*member = value;
}

// An extension is written without its "extensions/KHR_materials_".
constexpr Pointable<Material> kMaterialPointers[] = {
    {"alphaCutoff", 1, setScalar<&Material::alphaCutoff>, 0, kAnyValue},
    {"emissiveFactor", 3, setVector<&Material::emissive>, 0, kAnyValue},
    {"emissive_strength/emissiveStrength", 1,
     [](Material& material, const vec4& value) {
         material.emissive = glm::min(material.emissive * value.x, kAnyValue);
     },
     0, kAnyValue},
    {"normalTexture/scale", 1, setScalar<&Material::normalScale>, -kAnyValue, kAnyValue},
    {"occlusionTexture/strength", 1, setScalar<&Material::occlusionStrength>},
    {"pbrMetallicRoughness/baseColorFactor", 4, setVector<&Material::baseColor>, 0, 1, 1},
    {"pbrMetallicRoughness/metallicFactor", 1, setScalar<&Material::metallic>},
    {"pbrMetallicRoughness/roughnessFactor", 1, setScalar<&Material::roughness>},
    {"anisotropy/anisotropyStrength", 1, setScalar<&Material::anisotropy>},
    {"anisotropy/anisotropyRotation", 1, setScalar<&Material::anisotropyRotation>, -kAnyValue, kAnyValue},
    {"clearcoat/clearcoatFactor", 1, setScalar<&Material::clearcoat>},
    {"clearcoat/clearcoatRoughnessFactor", 1, setScalar<&Material::clearcoatRoughness>},
    {"clearcoat/clearcoatNormalTexture/scale", 1, setScalar<&Material::clearcoatNormalScale>, -kAnyValue, kAnyValue},
    {"diffuse_transmission/diffuseTransmissionFactor", 1, setScalar<&Material::diffuseTransmission>},
    {"diffuse_transmission/diffuseTransmissionColorFactor", 3, setVector<&Material::diffuseTransmissionColor>},
    {"dispersion/dispersion", 1, setScalar<&Material::dispersion>, 0, kAnyValue},
    {"ior/ior", 1, setScalar<&Material::ior>, 1, 1e4F, 1.5F},
    {"iridescence/iridescenceFactor", 1, setScalar<&Material::iridescence>},
    {"iridescence/iridescenceIor", 1, setScalar<&Material::iridescenceIor>, 1, 100},
    {"iridescence/iridescenceThicknessMinimum", 1, setScalar<&Material::iridescenceThicknessMinimum>, 0, 1e6F},
    {"iridescence/iridescenceThicknessMaximum", 1, setScalar<&Material::iridescenceThicknessMaximum>, 0, 1e6F},
    {"sheen/sheenColorFactor", 3, setVector<&Material::sheenColor>},
    {"sheen/sheenRoughnessFactor", 1, setScalar<&Material::sheenRoughness>},
    {"specular/specularFactor", 1, setScalar<&Material::specular>, 0, 1, 1},
    {"specular/specularColorFactor", 3, setVector<&Material::specularColor>, 0, kAnyValue, 1},
    {"transmission/transmissionFactor", 1, setScalar<&Material::transmission>},
    {"volume/thicknessFactor", 1, setScalar<&Material::thickness>, 0, kAnyValue},
    {"volume/attenuationColor", 3, setVector<&Material::attenuationColor>, 0, 1, 1},
    {"volume/attenuationDistance", 1, setScalar<&Material::attenuationDistance>, 1 / kAnyValue, kAnyValue},
};

constexpr std::pair<std::string_view, TextureSlot> kTexturePointers[] = {
    {"pbrMetallicRoughness/baseColorTexture", TextureSlot::baseColor},
    {"pbrMetallicRoughness/metallicRoughnessTexture", TextureSlot::metallicRoughness},
    {"normalTexture", TextureSlot::normal},
    {"occlusionTexture", TextureSlot::occlusion},
    {"emissiveTexture", TextureSlot::emissive},
    {"anisotropy/anisotropyTexture", TextureSlot::anisotropy},
    {"clearcoat/clearcoatTexture", TextureSlot::clearcoat},
    {"clearcoat/clearcoatRoughnessTexture", TextureSlot::clearcoatRoughness},
    {"clearcoat/clearcoatNormalTexture", TextureSlot::clearcoatNormal},
    {"diffuse_transmission/diffuseTransmissionTexture", TextureSlot::diffuseTransmission},
    {"diffuse_transmission/diffuseTransmissionColorTexture", TextureSlot::diffuseTransmissionColor},
    {"iridescence/iridescenceTexture", TextureSlot::iridescence},
    {"iridescence/iridescenceThicknessTexture", TextureSlot::iridescenceThickness},
    {"sheen/sheenColorTexture", TextureSlot::sheenColor},
    {"sheen/sheenRoughnessTexture", TextureSlot::sheenRoughness},
    {"specular/specularTexture", TextureSlot::specular},
    {"specular/specularColorTexture", TextureSlot::specularColor},
    {"transmission/transmissionTexture", TextureSlot::transmission},
    {"volume/thicknessTexture", TextureSlot::thickness},
};

constexpr Pointable<mat3> kUvPointers[] = {
    {"scale", 2, [](mat3& uv, const vec4& scale) { uv = mat3(scale.x, 0, 0, 0, scale.y, 0, 0, 0, 1); }, -kAnyValue,
     kAnyValue, 1},
    {"rotation", 1,
     [](mat3& uv, const vec4& angle) {
         const float cosine = std::cos(angle.x), sine = std::sin(angle.x);
         uv = mat3(cosine, -sine, 0, sine, cosine, 0, 0, 0, 1) * uv;
     },
     -kAnyValue, kAnyValue},
    {"offset", 2, [](mat3& uv, const vec4& offset) { uv[2] = vec3(offset.x, offset.y, 1); }, -kAnyValue, kAnyValue},
};

constexpr Pointable<Light> kLightPointers[] = {
    {"color", 3, setVector<&Light::color>, 0, kAnyValue},
    {"intensity", 1, setScalar<&Light::intensity>, 0, kAnyValue},
    {"range", 1, setScalar<&Light::range>, 1 / kAnyValue, kAnyValue},
    {"spot/innerConeAngle", 1, setScalar<&Light::innerConeAngle>, 0, kPi / 2},
    {"spot/outerConeAngle", 1, setScalar<&Light::outerConeAngle>, 1e-3F, kPi / 2},
};

/// The picture's own shape decides the width.
void ignoreWidth(SceneCamera& /*camera*/, const vec4& /*value*/) {}

constexpr Pointable<SceneCamera> kCameraPointers[] = {
    {"perspective/yfov", 1, setScalar<&SceneCamera::verticalFov>, 1e-5F, kPi - 1e-5F},
    {"perspective/znear", 1, setScalar<&SceneCamera::znear>, 0, kAnyValue},
    {"perspective/zfar", 1, setScalar<&SceneCamera::zfar>, 0, kAnyValue},
    {"perspective/aspectRatio", 1, ignoreWidth},
    {"orthographic/ymag", 1, [](SceneCamera& camera, const vec4& half) { camera.orthographicHeight = 2.0 * half.x; },
     1 / kAnyValue, kAnyValue},
    {"orthographic/znear", 1, setScalar<&SceneCamera::znear>, 0, kAnyValue},
    {"orthographic/zfar", 1, setScalar<&SceneCamera::zfar>, 0, kAnyValue},
    {"orthographic/xmag", 1, ignoreWidth},
};

bool takePrefix(std::string_view& text, std::string_view prefix) {
    if (!text.starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    return true;
}

template <typename Table>
std::optional<PointerTarget> withProperty(PointerTarget target, const Table& table, std::string_view path) {
    for (const auto& property : table) {
        target.width = property.width;
        target.neutral = property.neutral;
        if (property.path == path) return target;
        ++target.property;
    }
    return std::nullopt;
}

std::optional<PointerTarget> findInMaterial(const Material& material, uint index, std::string_view path) {
    takePrefix(path, "extensions/KHR_materials_");
    for (const auto& [texture, slot] : kTexturePointers) {
        std::string_view rest = path;
        if (takePrefix(rest, texture) && takePrefix(rest, "/extensions/KHR_texture_transform/") &&
            material.texture(slot))
            return withProperty({PointerTarget::Kind::textureTransform, index, static_cast<uint>(slot)}, kUvPointers,
                                rest);
    }
    return withProperty({PointerTarget::Kind::material, index}, kMaterialPointers, path);
}

}  // namespace

std::optional<uint> takePointerIndex(std::string_view& pointer, std::string_view prefix, size_t count) {
    std::string_view rest = pointer;
    if (!takePrefix(rest, prefix)) return std::nullopt;
    uint index = 0;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), index);
    rest.remove_prefix(end - rest.data());
    if (error != std::errc() || index >= count || !(rest.empty() || takePrefix(rest, "/"))) return std::nullopt;
    pointer = rest;
    return index;
}

std::optional<PointerTarget> PointerTarget::find(const Scene& scene, std::string_view pointer) {
    if (const auto node = takePointerIndex(pointer, "/nodes/", scene.nodes.size())) {
        if (pointer == "extensions/KHR_node_visibility/visible") return PointerTarget{Kind::visibility, *node};
        const auto weight = takePointerIndex(pointer, "weights/", scene.nodes[*node].morphWeights.size());
        if (weight && pointer.empty()) return PointerTarget{Kind::morphWeight, *node, *weight};
    } else if (const auto material = takePointerIndex(pointer, "/materials/", scene.materials.size())) {
        return findInMaterial(scene.materials[*material], *material, pointer);
    } else if (const auto camera = takePointerIndex(pointer, "/cameras/", scene.cameras.size())) {
        return withProperty({Kind::camera, *camera}, kCameraPointers, pointer);
    } else if (const auto light =
                   takePointerIndex(pointer, "/extensions/KHR_lights_punctual/lights/", scene.lights.size())) {
        return withProperty({Kind::light, *light}, kLightPointers, pointer);
    }
    return std::nullopt;
}

void PointerTarget::set(Material& material, const vec4& value) const {
    if (kind == Kind::textureTransform) {
        kUvPointers[property].clampAndSet(material.textures[part]->uvTransform, value);
    } else {
        kMaterialPointers[property].clampAndSet(material, value);
    }
}

void PointerTarget::set(Light& light, const vec4& value) const {
    kLightPointers[property].clampAndSet(light, value);
}

void PointerTarget::set(SceneCamera& camera, const vec4& value) const {
    kCameraPointers[property].clampAndSet(camera, value);
}

}  // namespace farframe::render
