#pragma once

#include <random>

#include "render/scene/animation.h"
#include "tests/render/support/scene_builder.h"

namespace farframe::render::test {

/// A world that can be had in two ways that share no code: as a scene with edits, and as one scene built anew.
class EditedWorld {
public:
    explicit EditedWorld(uint seed) : random_(seed), edited_(startingScene()) {}

    /// The same for every seed.
    static std::shared_ptr<const GpuScene> base() {
        static std::weak_ptr<const GpuScene> known;
        return whileHeld(known, startingScene());
    }

    static std::shared_ptr<const GpuScene> mug() {
        static std::weak_ptr<const GpuScene> known;
        SceneBuilder builder;
        addMug(builder);
        return whileHeld(known, builder);
    }

    void changeSomething() {
        const uint kind = below(9);
        if (kind == 0) return add();
        if (kind == 1 && !mugs_.empty()) return remove();
        const uint node = 1 + below(edited_.scene.nodes.size() - 1);
        if (!keys_.contains(node)) return;
        kind <= 6 ? changeNode(node) : changeMaterial(node);
    }

    FrameRequest edit(FrameRequest request) const {
        request.scene = base();
        request.edits = std::make_shared<Edits>(edits_);
        if (!edits_.additions.empty()) request.models = {mug()};
        return request;
    }

    FrameRequest saved(FrameRequest request) const {
        request.scene = edited_.upload();
        return request;
    }

private:
    /// Nothing may stay on the device until the program ends: the validation layer is gone by then.
    static std::shared_ptr<const GpuScene> whileHeld(std::weak_ptr<const GpuScene>& known,
                                                     const SceneBuilder& builder) {
        std::shared_ptr<const GpuScene> scene = known.lock();
        if (!scene) known = scene = builder.upload();
        return scene;
    }

    static void adopt(SceneBuilder& builder, uint parent, uint child) {
        std::erase(builder.scene.subscenes[0].roots, child);
        builder.scene.nodes[child].parent = parent;
        builder.scene.nodes[parent].children.push_back(child);
    }

    /// In millimetres, so that it is of use only when scaled.
    static uint addMug(SceneBuilder& builder) {
        Material checked = lambert({0.2F, 0.9F, 0.4F});
        checked.name = "glaze";
        checked.texture(TextureSlot::baseColor) = builder.texture({2, 1}, {uvec4(255), {40, 40, 40, 255}});
        const uint body = builder.box({0, 400, 0}, {300, 400, 300}, checked);
        const uint handle = builder.sphere({1.3, 0, 0}, 0.5, lambert({0.9F, 0.9F, 0.1F}));
        builder.scene.nodes[handle].name = "handle";
        adopt(builder, body, handle);
        return body;
    }

    /// A floor, a chain of three boxes, a box with a matrix, a pane, a box that morphs, and a skinned one.
    static SceneBuilder startingScene() {
        SceneBuilder builder;
        builder.floor(6, lambert(vec3(0.7F)));
        for (int link = 0; link < 3; ++link) {
            const uint box = builder.box({link == 0 ? -3 : 1.5, 1, 0}, dvec3(0.75), lambert({0.9F, 0.1F * link, 0.2F}));
            if (link > 0) adopt(builder, box - 1, box);
        }
        builder.scene.nodes[builder.box(dvec3(0), dvec3(1))].matrix =
            toMatrix({{2, 0.6, -2}, upTo({1, 3, 0}), dvec3(0.6)});
        Material veil = lambert({0.2F, 0.3F, 0.9F});
        veil.alphaMode = AlphaMode::blend;
        veil.baseColor.a = 0.7F;
        builder.box({0, 1, 3}, {0.8, 0.8, 0.1}, veil);

        Primitive swelling = boxShape();
        swelling.morphTargets = {{.positions = swelling.positions}};
        builder.add(swelling, lambert({0.8F, 0.5F, 0.1F}), {.translation = {3, 0.5, 2}, .scale = dvec3(0.5)});

        Primitive limb = boxShape();
        limb.jointSets = {Array<JointWeights>(limb.positions.size(), {uvec4(0), {1, 0, 0, 0}})};
        const uint joint = builder.add(Node{.transform = {.translation = {-2, 0.5, 3}, .scale = dvec3(0.5)}});
        builder.scene.skins.push_back({{joint}, {mat4(1)}});
        builder.scene.nodes[builder.add(limb, lambert({0.5F, 0.1F, 0.8F}))].skin = 0;
        return builder;
    }

    uint below(size_t count) { return random_() % count; }
    double between(double least, double most) { return least + (most - least) * (random_() % 10'000) / 10'000; }
    dvec3 somewhere() { return {between(-3, 3), between(0.3, 2), between(-3, 3)}; }

    void add() {
        const uint slot = nextSlot_++;
        const std::string name = "mug " + std::to_string(slot);
        const Transform place{.translation = somewhere(), .scale = dvec3(0.001)};
        const uint holder = edited_.add(Node{.transform = place});
        const uint body = addMug(edited_);
        adopt(edited_, holder, body);
        edits_.additions[slot] = {.name = name, .model = 0};
        if (below(2) == 0) {
            adopt(edited_, 1, holder);
            edits_.additions[slot].parent = "1";
        }
        edits_.nodes[name] = {.translation = place.translation, .scale = place.scale};
        keys_[holder] = name;
        keys_[body + 1] = name + "/handle";
        mugs_[slot] = holder;
    }

    void remove() {
        const auto [slot, holder] = *mugs_.begin();
        edited_.scene.nodes[holder].visible = false;
        edits_.additions.erase(slot);
        edits_.materials.erase(keys_[holder] + "/1");
        for (const uint node : {holder, holder + 2}) edits_.nodes.erase(keys_.extract(node).mapped());
        mugs_.erase(slot);
    }

    void changeNode(uint index) {
        Node& node = edited_.scene.nodes[index];
        NodeOverride& values = edits_.nodes[keys_[index]];
        const uint kind = below(5);
        if (!node.morphWeights.empty() && kind < 2) {
            node.morphWeights = values.weights = {static_cast<float>(between(-0.5, 1))};
        } else if (kind == 0) {
            values.visible = node.visible = !node.visible;
        } else if (node.matrix) {
            values.translation = somewhere();
            (*node.matrix)[3] = dvec4(*values.translation, 1);
        } else if (kind == 1) {
            values.rotation = node.transform.rotation = upTo({between(-1, 1), 1, between(-1, 1)});
        } else if (kind == 2) {
            values.scale = node.transform.scale *= dvec3(below(2) == 0 ? -1 : 1, between(0.7, 1.3), 1);
        } else {
            values.translation = node.transform.translation = somewhere();
        }
    }

    void changeMaterial(uint node) {
        const std::optional<uint> mesh = edited_.scene.nodes[node].mesh;
        if (!mesh) return;
        const uint index = edited_.scene.meshes[*mesh].primitives[0].material;
        const bool isAdded = keys_[node].ends_with("/handle");
        const vec4 color(between(0, 1), between(0, 1), between(0, 1), below(2) == 0 ? 1 : 0.7);
        edited_.scene.materials[index].baseColor = color;
        edits_.materials[isAdded ? keys_[node - 2] + "/1" : std::to_string(index)] = {vec3(color), color.a};
    }

    std::mt19937 random_;
    SceneBuilder edited_;
    Edits edits_;
    std::map<uint, std::string> keys_{{1, "1"}, {2, "#2"}, {3, "3"}, {4, "4"}, {5, "5"}, {6, "6"}, {7, "7"}};
    std::map<uint, uint> mugs_;  // each slot's node in edited_
    uint nextSlot_ = 0;
};

}  // namespace farframe::render::test
