#pragma once

#include <optional>
#include <string_view>

#include "render/scene/scene.h"

namespace farframe::render {

/// What a KHR_animation_pointer channel changes. Some values are made of several properties, and their channels must
/// all be set, in order: a material's emissive factor and then its strength, and a texture's scale, rotation and
/// offset.
struct PointerTarget {
    enum class Kind { visibility, morphWeight, material, textureTransform, light, camera };

    Kind kind = Kind::visibility;
    uint index = 0;  // of the node, material, light or camera
    uint part = 0;   // the morph target or the TextureSlot
    uint property = 0;
    uint width = 1;     // numbers in a value
    float neutral = 0;  // the value that asks nothing of a shader

    /// Nothing if the scene has no such property, or if it cannot be animated.
    static std::optional<PointerTarget> find(const Scene& scene, std::string_view pointer);

    bool isInMaterial() const { return kind == Kind::material || kind == Kind::textureTransform; }

    /// Each is for its own kind, and clamps the value as import does.
    void set(Material& material, const vec4& value) const;
    void set(Light& light, const vec4& value) const;
    void set(SceneCamera& camera, const vec4& value) const;
};

/// Takes `prefix`, an index below `count` and a slash or the end from the start of `pointer`, if they are there.
std::optional<uint> takePointerIndex(std::string_view& pointer, std::string_view prefix, size_t count);

}  // namespace farframe::render
