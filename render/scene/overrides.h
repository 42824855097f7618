#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "render/scene/scene.h"

// What one view puts in place of a scene's own values. What is unset stays as the file and its animation have it.
namespace farframe::render {

struct NodeOverride {
    std::optional<dvec3> translation;
    std::optional<glm::dquat> rotation;
    std::optional<dvec3> scale;
    std::optional<dmat4> matrix;  // in place of those three
    std::optional<bool> visible;
    std::vector<float> weights;
    std::optional<uint> label;
    std::optional<bool> outlined;

    bool moves() const { return translation || rotation || scale || matrix; }
    bool changesWhatIsDrawn() const { return moves() || visible || !weights.empty(); }
    bool operator==(const NodeOverride&) const = default;
};

struct MaterialOverride {
    std::optional<vec3> color;
    std::optional<float> alpha, metallic, roughness;
    std::optional<vec3> emissive;

    bool operator==(const MaterialOverride&) const = default;
};

struct LightOverride {
    std::optional<vec3> color;
    std::optional<float> intensity;

    bool operator==(const LightOverride&) const = default;
};

/// By index.
struct Overrides {
    std::map<uint, NodeOverride> nodes;
    std::map<uint, MaterialOverride> materials;
    std::map<uint, LightOverride> lights;

    bool operator==(const Overrides&) const = default;
};

/// What overrides may touch. A scene is laid out for this, as it is for its clips, and their values then cost nothing.
struct Editable {
    std::set<uint> nodes;  // each with its subtree
    std::set<uint> materials;
    std::set<uint> lights;
    std::map<uint, bool> opaque;  // for each material whose alpha is overridden
    bool mirrors = false;         // whether some node's handedness may differ from the file's

    auto operator<=>(const Editable&) const = default;
};

}  // namespace farframe::render
