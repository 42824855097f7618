#pragma once

#include <functional>
#include <string>
#include <variant>
#include <vector>

#include "render/scene/scene.h"

namespace farframe::render {

struct NodeQuery {
    struct WithKey {
        std::string key;
    };
    struct ChildrenOf {
        uint id = 0;  // 0: the roots
    };
    struct NameHolds {
        std::string text;  // in any case
    };

    std::variant<std::monostate, WithKey, ChildrenOf, NameHolds> filter;
    uint first = 0;
    uint count = UINT32_MAX;
};

/// A node as a view has it, in the scene's own space.
struct NodeInfo {
    uint id = 0;
    uint parentId = 0;
    uint childCount = 0;
    std::string name, path;
    Transform transform;
    dmat4 worldFromNode{1};
    WorldBounds bounds;  // of what shows in its subtree
    bool visible = true;
    bool shown = true;  // its ancestors are visible too
    uint label = 0;
    std::vector<float> weights;
    std::optional<std::string> mesh;
    // As keys for Edits.
    std::vector<std::string> materials;
    std::optional<std::string> light;
    bool hasCamera = false;
};

/// Also told how many nodes the filter admits.
using NodeVisitor = std::function<void(const NodeInfo& node, uint total)>;

}  // namespace farframe::render
