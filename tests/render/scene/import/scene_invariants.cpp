#include "tests/render/scene/import/scene_invariants.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <stdexcept>

#include "render/scene/animation.h"
#include "render/scene/import/block_compression.h"

#define PROMISE(...) ((__VA_ARGS__) ? void() : throw std::logic_error("broken invariant: " #__VA_ARGS__))

namespace farframe::test {
namespace {

using render::Primitive, render::Scene, render::vec3, render::vec4;

/// For anything that is made of `Scalar`s alone.
template <typename Scalar = float, typename Values>
bool allFinite(const Values& values) {
    const auto* scalars = reinterpret_cast<const Scalar*>(values.data());
    return std::all_of(scalars, scalars + values.size() * sizeof(values[0]) / sizeof(Scalar),
                       [](Scalar value) { return std::isfinite(value); });
}

bool allBelow(std::span<const uint> indices, size_t bound) {
    return indices.empty() || std::ranges::max(indices) < bound;
}

bool unsetOrBelow(std::optional<uint> index, size_t bound) {
    return !index || *index < bound;
}

bool isAboutOne(float value) {
    return std::abs(value - 1) < 1e-4F;
}

void checkVertices(const Primitive& primitive) {
    const size_t count = primitive.positions.size();
    const auto fit = [&](const auto&... values) {
        return ((values.empty() || (values.size() == count && allFinite(values))) && ...);
    };
    PROMISE(count > 0);
    PROMISE(fit(primitive.positions, primitive.normals, primitive.tangents, primitive.uv0, primitive.uv1,
                primitive.colors));
    for (const render::MorphTarget& target : primitive.morphTargets)
        PROMISE(fit(target.positions, target.normals, target.tangents));
    for (const vec3& normal : primitive.normals) PROMISE(isAboutOne(glm::length(normal)));
    for (const vec4& tangent : primitive.tangents)
        PROMISE(isAboutOne(glm::length(vec3(tangent))) && std::abs(tangent.w) == 1);
    PROMISE(primitive.tangents.empty() || !primitive.normals.empty());

    render::Bounds bounds;
    for (const vec3& position : primitive.positions) bounds.add(position);
    PROMISE(bounds == primitive.bounds);

    std::vector<float> weightSums(primitive.jointSets.empty() ? 0 : count);
    for (const auto& set : primitive.jointSets) {
        PROMISE(set.size() == count);
        for (size_t i = 0; i < count; ++i) weightSums[i] += glm::dot(set[i].weights, vec4(1));
    }
    PROMISE(std::ranges::all_of(weightSums, isAboutOne));
}

void checkPrimitive(const Scene& scene, const Primitive& primitive) {
    checkVertices(primitive);
    const size_t corners = 3 - static_cast<size_t>(primitive.topology);
    const auto drawable = [&](std::span<const uint> indices) {
        return !indices.empty() && indices.size() % corners == 0 && allBelow(indices, primitive.positions.size());
    };
    PROMISE(drawable(primitive.indices));
    float error = 0;
    for (const render::LevelOfDetail& level : primitive.coarserLevels) {
        PROMISE(drawable(level.indices) && std::isfinite(level.error) && level.error >= error);
        error = level.error;
    }

    std::vector<uint> materials{primitive.material};
    for (const auto& [variant, material] : primitive.materialOfVariant) {
        PROMISE(variant < scene.variants.size());
        materials.push_back(material);
    }
    PROMISE(allBelow(materials, scene.materials.size()));
    for (const uint material : materials) {
        if (scene.materials[material].texture(render::TextureSlot::normal) && !primitive.normals.empty())
            PROMISE(!primitive.tangents.empty());
    }
}

void checkMaterial(const Scene& scene, const render::Material& m) {
    PROMISE(allFinite(std::vector{m.alphaCutoff, m.metallic, m.roughness, m.normalScale, m.occlusionStrength, m.ior,
                                  m.specular, m.clearcoat, m.clearcoatRoughness, m.clearcoatNormalScale,
                                  m.sheenRoughness, m.transmission, m.thickness, m.subsurface, m.baseColor.a}));
    PROMISE(allFinite(std::vector{vec3(m.baseColor), m.emissive, m.specularColor, m.sheenColor, m.attenuationColor}));
    PROMISE(m.attenuationDistance > 0);
    for (const auto& reference : m.textures) {
        if (!reference) continue;
        PROMISE(reference->texture < scene.textures.size() && reference->uvSet < 2);
        PROMISE(allFinite(std::vector{reference->uvTransform}));
    }
}

void checkTexture(const render::Texture& texture) {
    PROMISE(texture.size.x > 0 && texture.size.y > 0 && !texture.mips.empty());
    PROMISE(texture.mips.size() <= size_t{std::bit_width(std::max(texture.size.x, texture.size.y))});
    for (size_t level = 0; level < texture.mips.size(); ++level) {
        const render::uvec2 size = render::gltf::mipSize(texture.size, level);
        PROMISE(texture.mips[level].size() == (texture.format == render::TexelFormat::rgba8
                                                   ? size_t{4} * size.x * size.y
                                                   : render::gltf::BlockFormat{texture.format}.levelBytes(size)));
    }
}

void checkNode(const Scene& scene, uint index) {
    const render::Node& node = scene.nodes[index];
    PROMISE(unsetOrBelow(node.parent, scene.nodes.size()) && allBelow(node.children, scene.nodes.size()));
    for (const uint child : node.children) PROMISE(scene.nodes[child].parent == index);
    PROMISE(unsetOrBelow(node.mesh, scene.meshes.size()) && unsetOrBelow(node.skin, scene.skins.size()));
    PROMISE(unsetOrBelow(node.camera, scene.cameras.size()) && unsetOrBelow(node.light, scene.lights.size()));
    PROMISE(allFinite(node.morphWeights) && allFinite(node.instances));
    if (!node.mesh) return;
    for (const Primitive& primitive : scene.meshes[*node.mesh].primitives) {
        PROMISE(primitive.morphTargets.size() == node.morphWeights.size());
        if (!node.skin) continue;
        const render::uvec4 jointCount(scene.skins[*node.skin].joints.size());
        for (const auto& set : primitive.jointSets) {
            for (const render::JointWeights& vertex : set) PROMISE(glm::all(glm::lessThan(vertex.joints, jointCount)));
        }
    }
}

void checkClip(const Scene& scene, const render::Clip& clip) {
    for (const render::AnimationChannel& channel : clip.channels) {
        PROMISE(channel.node < scene.nodes.size() && !channel.times.empty() && std::ranges::is_sorted(channel.times));
        PROMISE(channel.times.back() <= clip.duration && allFinite(channel.times) && allFinite(channel.values));
        const render::Node& node = scene.nodes[channel.node];
        const bool weights = channel.property == render::AnimatedProperty::weights;
        const size_t width = weights                                                  ? node.morphWeights.size()
                             : channel.property == render::AnimatedProperty::rotation ? 4
                                                                                      : 3;
        const size_t perKey = channel.interpolation == render::Interpolation::cubicSpline ? 3 * width : width;
        PROMISE(channel.values.size() == channel.times.size() * perKey);
        PROMISE(weights || !node.matrix);
    }
}

void checkPoses(const Scene& scene) {
    render::Pose pose(scene);
    const auto checkPose = [&] {
        for (uint node = 0; node < scene.nodes.size(); ++node) {
            PROMISE(allFinite<double>(std::vector{pose.worldFromNode(node)}));
            PROMISE(std::ranges::all_of(pose.morphWeights(node), [](float weight) { return std::isfinite(weight); }));
        }
    };
    checkPose();
    for (const render::Clip& clip : scene.clips) {
        pose.set(&clip, clip.duration / 3);
        checkPose();
    }
}

}  // namespace

void checkInvariants(const Scene& scene) {
    for (const render::Texture& texture : scene.textures) checkTexture(texture);
    for (const render::Material& material : scene.materials) checkMaterial(scene, material);
    for (const render::Mesh& mesh : scene.meshes) {
        for (const Primitive& primitive : mesh.primitives) checkPrimitive(scene, primitive);
    }
    for (const render::Skin& skin : scene.skins) {
        PROMISE(allBelow(skin.joints, scene.nodes.size()));
        PROMISE(skin.jointFromMeshes.size() == skin.joints.size() && allFinite(skin.jointFromMeshes));
    }
    for (const render::Light& light : scene.lights) {
        PROMISE(allFinite(std::vector{light.color * light.intensity}) && light.range.value_or(1) > 0);
        PROMISE(light.innerConeAngle >= 0 && light.innerConeAngle <= light.outerConeAngle);
    }
    for (const render::SceneCamera& camera : scene.cameras)
        PROMISE(camera.verticalFov > 0 && camera.orthographicHeight > 0);
    for (uint node = 0; node < scene.nodes.size(); ++node) checkNode(scene, node);
    PROMISE(render::nodesInOrder(scene, render::rootNodes(scene)).size() == scene.nodes.size());
    PROMISE(scene.defaultSubscene < scene.subscenes.size());
    for (const render::Subscene& subscene : scene.subscenes) {
        for (const uint root : subscene.roots) PROMISE(root < scene.nodes.size() && !scene.nodes[root].parent);
    }
    for (const render::Clip& clip : scene.clips) checkClip(scene, clip);
    checkPoses(scene);
}

}  // namespace farframe::test
