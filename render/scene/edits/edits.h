#pragma once

#include <map>
#include <optional>
#include <string>

#include "render/scene/overrides.h"

namespace farframe::render {

constexpr uint kAdditionSlots = 10'000;

/// A new node, with a model or a light or nothing under it.
struct Addition {
    std::string name;
    std::string parent;         // a key; empty for none
    std::optional<uint> model;  // into the models that come with the edits
    std::optional<Light> light;

    bool operator==(const Addition&) const = default;
};

/// A view's changes to its scene, by the keys that Names knows.
struct Edits {
    std::map<uint, Addition> additions;  // by slot, which decides its nodes' IDs
    std::map<std::string, NodeOverride> nodes;
    std::map<std::string, MaterialOverride> materials;
    std::map<std::string, LightOverride> lights;
};

}  // namespace farframe::render
