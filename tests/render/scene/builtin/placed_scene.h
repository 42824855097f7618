#pragma once

#include <algorithm>

#include "render/scene/animation.h"
#include "render/scene/import/import.h"

namespace farframe::render {

/// A generated file after import, with its nodes at rest.
struct PlacedScene {
    explicit PlacedScene(const std::vector<std::byte>& glb)
        : scene(importGltf("built-in", glb, [](const std::string&) { return std::nullopt; })) {}

    size_t countNodes(const std::function<bool(const Node&)>& matches) const {
        return std::ranges::count_if(scene.nodes, matches);
    }

    size_t countTriangles() const {
        size_t total = 0;
        for (const Node& node : scene.nodes) {
            if (!node.mesh) continue;
            for (const Primitive& primitive : scene.meshes[*node.mesh].primitives)
                total += primitive.indices.size() / 3;
        }
        return total;
    }

    size_t countLights(LightType type) const {
        return countNodes([&](const Node& node) { return node.light && scene.lights[*node.light].type == type; });
    }

    uint find(const std::string& name) const {
        return std::ranges::find(scene.nodes, name, &Node::name) - scene.nodes.begin();
    }
    vec3 position(uint node) const { return pose.worldFromNode(node)[3]; }

    Bounds bounds(uint node) const {
        Bounds box;
        for (const Primitive& primitive : scene.meshes[*scene.nodes[node].mesh].primitives) box.add(primitive.bounds);
        return box.transformed(mat4(pose.worldFromNode(node)));
    }

    Scene scene;
    Pose pose{scene};
};

/// Whether the segment passes through the box.
inline bool crosses(const Bounds& box, vec3 from, vec3 to) {
    const vec3 a = (box.min - from) / (to - from), b = (box.max - from) / (to - from);
    const vec3 enter = min(a, b), leave = max(a, b);
    return std::max({enter.x, enter.y, enter.z, 0.0F}) <= std::min({leave.x, leave.y, leave.z, 1.0F});
}

}  // namespace farframe::render
