#include "render/node_listing.h"

#include <algorithm>
#include <cctype>
#include <set>

#include "render/base/error.h"
#include "render/scene/edits/assembly.h"

namespace farframe::render {
namespace {

// Both keep a description, or one node, within a message.
constexpr size_t kMostNamedAddedNodes = 20'000;
constexpr size_t kMostAddedNameBytes = 1 << 20;
constexpr size_t kMostListedMaterials = 1024;

std::vector<uint> admitted(const Assembly& assembly, std::span<const uint> roots, const NodeQuery& query) {
    const Scene& scene = *assembly.scene();
    if (const auto* one = std::get_if<NodeQuery::WithKey>(&query.filter)) return {assembly.names().node(one->key)};
    if (const auto* children = std::get_if<NodeQuery::ChildrenOf>(&query.filter)) {
        if (children->id == 0) return {roots.begin(), roots.end()};
        return scene.nodes[assembly.names().node(fmt::format("#{}", children->id - 1))].children;
    }
    std::vector<uint> nodes = nodesInOrder(scene, roots);
    if (const auto* search = std::get_if<NodeQuery::NameHolds>(&query.filter);
        search != nullptr && !search->text.empty()) {
        const auto lower = [](unsigned char letter) { return std::tolower(letter); };
        std::erase_if(nodes, [&](uint node) {
            return std::ranges::search(scene.nodes[node].name, search->text, {}, lower, lower).empty();
        });
    }
    return nodes;
}

std::vector<WorldBounds> subtreeBounds(const StagedScene& stage, std::span<const uint> roots) {
    const Scene& scene = stage.scene->data();
    std::vector<WorldBounds> bounds(scene.nodes.size());
    for (const Placement& placement : stage.layout->placements) {
        if (!stage.pose.nodes().isVisible(placement.node)) continue;
        const WorldBounds box = stage.pose.bounds(placement);
        bounds[placement.node].add({box.min + stage.layout->origin, box.max + stage.layout->origin});
    }
    std::vector<uint> childrenFirst = nodesInOrder(scene, roots);
    std::ranges::reverse(childrenFirst);
    for (const uint node : childrenFirst) {
        if (const std::optional<uint> parent = scene.nodes[node].parent) bounds[*parent].add(bounds[node]);
    }
    return bounds;
}

std::vector<std::string> materialKeys(const Names& names, const Mesh& mesh, std::optional<uint> variant) {
    std::set<uint> seen;
    std::vector<std::string> keys;
    for (const Primitive& primitive : mesh.primitives) {
        const uint material = primitive.materialIn(variant);
        if (keys.size() < kMostListedMaterials && seen.insert(material).second)
            keys.push_back(names.keyOfMaterial(material));
    }
    return keys;
}

NodeInfo infoOf(const StagedScene& stage, uint index) {
    const Scene& scene = stage.scene->data();
    const Names& names = stage.assembly->names();
    const Parts& parts = stage.assembly->parts();
    const Pose& pose = stage.pose.nodes();
    const Node& node = scene.nodes[index];
    const std::span<const float> weights = pose.morphWeights(index);
    NodeInfo info{.id = parts.idOf(index),
                  .parentId = node.parent ? parts.idOf(*node.parent) : 0,
                  .childCount = static_cast<uint>(node.children.size()),
                  .name = node.name,
                  .path = names.pathOf(index),
                  .transform = toTransform(pose.parentFromNode(index)),
                  .worldFromNode = pose.worldFromNode(index),
                  .visible = node.visible,
                  .shown = pose.isVisible(index),
                  .label = pose.labels().empty() ? 0 : pose.labels()[index],
                  .weights = {weights.begin(), weights.end()},
                  .hasCamera = node.camera.has_value()};
    if (!node.parent || pose.isVisible(*node.parent)) {
        info.visible = info.shown;
    } else if (pose.overrides() && pose.overrides()->nodes.contains(index)) {
        info.visible = pose.overrides()->nodes.at(index).visible.value_or(node.visible);
    }
    if (node.mesh) {
        info.mesh = scene.meshes[*node.mesh].name;
        info.materials = materialKeys(names, scene.meshes[*node.mesh], stage.layout->variant);
    }
    if (node.light) info.light = names.keyOfLight(*node.light);
    return info;
}

}  // namespace

uint listNodes(const StagedScene& stage, const NodeQuery& query, const NodeVisitor& visit) {
    const std::vector<uint>& roots = stage.scene->data().subscenes[stage.layout->subscene].roots;
    const std::vector<uint> nodes = admitted(*stage.assembly, roots, query);
    const std::vector<WorldBounds> bounds = subtreeBounds(stage, roots);
    for (size_t i = query.first; i < nodes.size() && i - query.first < query.count; ++i) {
        NodeInfo info = infoOf(stage, nodes[i]);
        info.bounds = bounds[nodes[i]];
        visit(info, nodes.size());
    }
    return nodes.size();
}

std::map<uint, std::string> namesOfAddedNodes(const GpuScene& scene) {
    const Parts& parts = scene.parts();
    std::map<uint, std::string> names;
    for (const Part& part : parts.added) names[parts.idOf(part.nodes.first)] = part.name;
    size_t bytes = 0;
    for (uint node = parts.baseNodes; node < scene.data().nodes.size(); ++node) {
        const uint id = parts.idOf(node);
        if (names.contains(id)) continue;
        const std::string& own = scene.data().nodes[node].name;
        std::string name =
            fmt::format("{}/{}", parts.partOf(node)->name, own.empty() ? std::to_string(id % kIdsPerSlot - 1) : own);
        bytes += name.size();
        if (names.size() >= kMostNamedAddedNodes || bytes > kMostAddedNameBytes) break;
        names[id] = std::move(name);
    }
    return names;
}

}  // namespace farframe::render
