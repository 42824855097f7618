#include "render/scene/edits/assembly.h"

#include "render/base/error.h"
#include "render/base/text.h"
#include "render/scene/animation.h"
#include "render/scene/edits/joining.h"

namespace farframe::render {
namespace {

template <typename T>
void takeIfSet(std::optional<T>& own, const std::optional<T>& other) {
    if (other) own = other;
}

void overlay(NodeOverride& own, const NodeOverride& other) {
    if (other.moves()) own.matrix = other.matrix;
    takeIfSet(own.translation, other.translation);
    takeIfSet(own.rotation, other.rotation);
    takeIfSet(own.scale, other.scale);
    takeIfSet(own.visible, other.visible);
    if (!other.weights.empty()) own.weights = other.weights;
    takeIfSet(own.label, other.label);
    takeIfSet(own.outlined, other.outlined);
}

void overlay(MaterialOverride& own, const MaterialOverride& other) {
    takeIfSet(own.color, other.color);
    takeIfSet(own.alpha, other.alpha);
    takeIfSet(own.metallic, other.metallic);
    takeIfSet(own.roughness, other.roughness);
    takeIfSet(own.emissive, other.emissive);
}

void overlay(LightOverride& own, const LightOverride& other) {
    takeIfSet(own.color, other.color);
    takeIfSet(own.intensity, other.intensity);
}

/// Keys with an index go on top, since a viewer adds those to what a person wrote.
template <typename Override, typename Find>
std::map<uint, Override> byIndex(const std::map<std::string, Override>& byKey, Find find) {
    std::map<uint, Override> overrides;
    for (const bool indexed : {false, true}) {
        for (const auto& [key, values] : byKey) {
            if (key.starts_with('#') == indexed) overlay(overrides[find(key, values)], values);
        }
    }
    return overrides;
}

}  // namespace

Assembly::Assembly(Data base, uint subscene, std::map<uint, Addition> additions, std::vector<Data> models)
    : base_(std::move(base)),
      subscene_(subscene),
      additions_(std::move(additions)),
      models_(std::move(models)),
      scene_(base_),
      parts_{static_cast<uint>(base_->nodes.size())} {
    std::shared_ptr<Scene> joined;
    if (!additions_.empty()) scene_ = joined = std::make_shared<Scene>(join(*base_, additions_, models_, parts_));
    std::vector<uint> roots = base_->subscenes[subscene].roots;
    for (const Part& part : parts_.added) roots.push_back(part.nodes.first);
    names_.emplace(*scene_, parts_, nodesInOrder(*scene_, roots));
    if (joined) attach(*joined);
}

bool Assembly::isOf(const Data& base, uint subscene, const std::map<uint, Addition>& additions,
                    const std::vector<Data>& models) const {
    return base == base_ && subscene == subscene_ && models == models_ && additions == additions_;
}

/// A parent's path may lead through other additions, so those that are not found yet are tried again.
void Assembly::attach(Scene& scene) const {
    const auto tryToAttach = [&](const Part* part) {
        const std::string& key = additions_.at(part->slot).parent;
        const uint node = part->nodes.first;
        if (key.empty()) {
            scene.subscenes[subscene_].roots.push_back(node);
            return true;
        }
        const std::optional<uint> parent = names_->findNode(key);
        for (std::optional<uint> above = parent; above; above = scene.nodes[*above].parent) {
            if (*above != node) continue;
            fail(ErrorKind::invalidArgument, "Putting {} under {} makes a cycle; choose a parent that is not below it.",
                 quote(part->name), quote(key));
        }
        scene.nodes[node].parent = parent;
        if (parent) scene.nodes[*parent].children.push_back(node);
        return parent.has_value();
    };
    std::vector<const Part*> waiting;
    waiting.reserve(parts_.added.size());
    for (const Part& part : parts_.added) waiting.push_back(&part);
    while (!waiting.empty()) {
        if (std::erase_if(waiting, tryToAttach) == 0) names_->node(additions_.at(waiting.front()->slot).parent);
    }
}

Overrides Assembly::resolve(const Edits& edits) const {
    const auto findNode = [&](const std::string& key, const NodeOverride& values) {
        const uint node = names_->node(key);
        const size_t targets = scene_->nodes[node].morphWeights.size();
        if (!values.weights.empty() && values.weights.size() != targets) {
            fail(ErrorKind::invalidArgument, "The node {} has {} morph targets, and {} weights; give one for each.",
                 quote(key), targets, values.weights.size());
        }
        return node;
    };
    return {byIndex(edits.nodes, findNode),
            byIndex(edits.materials, [&](const std::string& key, const auto&) { return names_->material(key); }),
            byIndex(edits.lights, [&](const std::string& key, const auto&) { return names_->light(key); })};
}

Overrides Assembly::posedLike(const Assembly* other, const Overrides& theirs, const Overrides& present) const {
    // A slot may hold another model by then.
    const auto twinOf = [&](uint node, const Assembly* from, const Assembly* to) -> std::optional<uint> {
        if (node < parts_.baseNodes) return node;
        const std::optional<uint> twin = to != nullptr ? to->parts_.nodeWithId(from->parts_.idOf(node)) : std::nullopt;
        if (!twin) return twin;
        const auto modelOf = [](const Assembly& in, const Part& own) {
            return own.model ? in.models_[*own.model] : nullptr;
        };
        const Part &part = *from->parts_.partOf(node), &twinPart = *to->parts_.partOf(*twin);
        return part.name == twinPart.name && modelOf(*from, part) == modelOf(*to, twinPart) ? twin : std::nullopt;
    };
    Overrides posed = present;
    std::erase_if(posed.nodes, [&](const auto& entry) { return twinOf(entry.first, this, other).has_value(); });
    for (const auto& [node, values] : theirs.nodes) {
        if (const std::optional<uint> twin = twinOf(node, other, this)) posed.nodes[*twin] = values;
    }
    return posed;
}

}  // namespace farframe::render
