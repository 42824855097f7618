#include "render/scene/edits/joining.h"

#include "render/base/error.h"
#include "render/base/text.h"

namespace farframe::render {
namespace {

constexpr size_t kMostAddedNodes = 1'000'000;
constexpr size_t kMostAddedPrimitives = 250'000;
constexpr size_t kMostAddedMaterials = 32'768;

template <typename T>
Array<T> viewOf(const Array<T>& array) {
    return Array<T>::viewOf(array.span(), nullptr);
}

Primitive viewOf(const Primitive& own) {
    Primitive view{.topology = own.topology,
                   .positions = viewOf(own.positions),
                   .normals = viewOf(own.normals),
                   .tangents = viewOf(own.tangents),
                   .uv0 = viewOf(own.uv0),
                   .uv1 = viewOf(own.uv1),
                   .colors = viewOf(own.colors),
                   .indices = viewOf(own.indices),
                   .bounds = own.bounds,
                   .pointSize = own.pointSize,
                   .material = own.material,
                   .materialOfVariant = own.materialOfVariant};
    for (const Array<JointWeights>& set : own.jointSets) view.jointSets.push_back(viewOf(set));
    for (const MorphTarget& target : own.morphTargets)
        view.morphTargets.push_back({viewOf(target.positions), viewOf(target.normals), viewOf(target.tangents)});
    for (const LevelOfDetail& level : own.coarserLevels)
        view.coarserLevels.push_back({viewOf(level.indices), level.error});
    return view;
}

Mesh viewOf(const Mesh& mesh) {
    Mesh view{mesh.name};
    for (const Primitive& primitive : mesh.primitives) view.primitives.push_back(viewOf(primitive));
    return view;
}

/// Gives the index of the first.
uint appendTextures(Scene& scene, const Scene& from) {
    const uint first = scene.textures.size();
    for (const Texture& texture : from.textures) {
        Texture& view = scene.textures.emplace_back(Texture{texture.name, texture.format, texture.srgb, texture.size});
        for (const Array<std::byte>& mip : texture.mips) view.mips.push_back(viewOf(mip));
    }
    return first;
}

void shift(std::optional<uint>& index, size_t by) {
    if (index) *index += by;
}

/// Under the scene's last node.
void appendModel(Scene& scene, const Scene& model, uint firstTexture) {
    const uint firstNode = scene.nodes.size(), holder = firstNode - 1;
    for (Node node : model.nodes) {
        shift(node.parent, firstNode);
        for (uint& child : node.children) child += firstNode;
        shift(node.mesh, scene.meshes.size());
        shift(node.skin, scene.skins.size());
        shift(node.light, scene.lights.size());
        node.camera.reset();
        scene.nodes.push_back(std::move(node));
    }
    for (const uint root : model.subscenes[model.defaultSubscene].roots) {
        scene.nodes[firstNode + root].parent = holder;
        scene.nodes[holder].children.push_back(firstNode + root);
    }
    for (const Mesh& mesh : model.meshes) {
        for (Primitive& primitive : scene.meshes.emplace_back(viewOf(mesh)).primitives) {
            primitive.material += scene.materials.size();
            primitive.materialOfVariant.clear();
        }
    }
    for (const Material& material : model.materials) {
        for (std::optional<TextureRef>& texture : scene.materials.emplace_back(material).textures) {
            if (texture) texture->texture += firstTexture;
        }
    }
    for (const Skin& skin : model.skins) {
        for (uint& joint : scene.skins.emplace_back(skin).joints) joint += firstNode;
    }
    scene.lights.insert(scene.lights.end(), model.lights.begin(), model.lights.end());
}

void checkAdditions(const std::map<uint, Addition>& additions, std::span<const std::shared_ptr<const Scene>> models) {
    const auto check = [](size_t count, size_t most, std::string_view what) {
        if (count > most) fail(ErrorKind::limitExceeded, "The added models have over {} {}; add fewer.", most, what);
    };
    size_t nodes = 0, primitives = 0, materials = 0;
    for (const auto& [slot, addition] : additions) {
        if (addition.name.empty()) fail(ErrorKind::invalidArgument, "The addition in slot {} needs a name.", slot);
        if (slot >= kAdditionSlots) {
            fail(ErrorKind::limitExceeded, "The addition {} has the slot {}; give one below {}.", quote(addition.name),
                 slot, kAdditionSlots);
        }
        if (!addition.model) continue;
        const Scene& model = *models[*addition.model];
        if (model.nodes.size() >= kIdsPerSlot) {
            fail(ErrorKind::limitExceeded, "The model {} has {} nodes or more; open it as the scene, and add the rest.",
                 quote(addition.name), kIdsPerSlot);
        }
        check(nodes += model.nodes.size(), kMostAddedNodes, "nodes");
        check(materials += model.materials.size(), kMostAddedMaterials, "materials");
        for (const Mesh& mesh : model.meshes) primitives += mesh.primitives.size();
        check(primitives, kMostAddedPrimitives, "primitives");
    }
}

}  // namespace

Scene join(const Scene& base, const std::map<uint, Addition>& additions,
           std::span<const std::shared_ptr<const Scene>> models, Parts& parts) {
    checkAdditions(additions, models);
    Scene scene{.name = base.name,
                .subscenes = base.subscenes,
                .defaultSubscene = base.defaultSubscene,
                .nodes = base.nodes,
                .materials = base.materials,
                .skins = base.skins,
                .clips = base.clips,
                .cameras = base.cameras,
                .lights = base.lights,
                .variants = base.variants,
                .warnings = base.warnings};
    for (const Mesh& mesh : base.meshes) scene.meshes.push_back(viewOf(mesh));
    appendTextures(scene, base);
    std::vector<uint> firstTextures;
    for (const std::shared_ptr<const Scene>& model : models) {
        firstTextures.push_back(appendTextures(scene, *model));
        for (const std::string& warning : model->warnings)
            scene.warnings.push_back(fmt::format("In {}: {}", quote(model->name), warning));
    }

    for (const auto& [slot, addition] : additions) {
        const auto endOf = [](const auto& things) { return static_cast<uint>(things.size()); };
        Part part{addition.name,        slot, addition.model, {endOf(scene.nodes)}, {endOf(scene.materials)},
                  {endOf(scene.lights)}};
        scene.nodes.push_back({.name = addition.name});
        if (addition.light) {
            scene.nodes.back().light = endOf(scene.lights);
            scene.lights.emplace_back(*addition.light).name = addition.name;
        }
        if (addition.model) appendModel(scene, *models[*addition.model], firstTextures[*addition.model]);
        part.nodes.count = endOf(scene.nodes) - part.nodes.first;
        part.materials.count = endOf(scene.materials) - part.materials.first;
        part.lights.count = endOf(scene.lights) - part.lights.first;
        parts.added.push_back(std::move(part));
    }
    return scene;
}

}  // namespace farframe::render
