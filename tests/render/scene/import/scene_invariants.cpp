#include "tests/render/scene/import/scene_invariants.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "render/scene/animation.h"
#include "render/scene/prepared/check.h"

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

bool isAboutOne(float value) {
    return std::abs(value - 1) < 1e-4F;
}

void checkVertices(const Primitive& primitive) {
    const size_t count = primitive.positions.size();
    for (const vec3& normal : primitive.normals) PROMISE(isAboutOne(glm::length(normal)));
    for (const vec4& tangent : primitive.tangents)
        PROMISE(isAboutOne(glm::length(vec3(tangent))) && std::abs(tangent.w) == 1);
    PROMISE(primitive.tangents.empty() || !primitive.normals.empty());

    std::vector<float> weightSums(primitive.jointSets.empty() ? 0 : count);
    for (const auto& set : primitive.jointSets) {
        for (size_t i = 0; i < count; ++i) weightSums[i] += glm::dot(set[i].weights, vec4(1));
    }
    PROMISE(std::ranges::all_of(weightSums, isAboutOne));
}

void checkPrimitive(const Scene& scene, const Primitive& primitive) {
    checkVertices(primitive);
    std::vector<uint> materials{primitive.material};
    for (const auto& [variant, material] : primitive.materialOfVariant) materials.push_back(material);
    for (const uint material : materials) {
        if (scene.materials[material].texture(render::TextureSlot::normal) && !primitive.normals.empty())
            PROMISE(!primitive.tangents.empty());
    }
}

void checkMaterial(const render::Material& m) {
    PROMISE(allFinite(std::vector{m.alphaCutoff, m.metallic, m.roughness, m.normalScale, m.occlusionStrength, m.ior,
                                  m.specular, m.clearcoat, m.clearcoatRoughness, m.clearcoatNormalScale,
                                  m.sheenRoughness, m.transmission, m.thickness, m.subsurface, m.baseColor.a}));
    PROMISE(allFinite(std::vector{vec3(m.baseColor), m.emissive, m.specularColor, m.sheenColor, m.attenuationColor}));
    PROMISE(m.attenuationDistance > 0);
    for (const auto& reference : m.textures) {
        if (reference) PROMISE(allFinite(std::vector{reference->uvTransform}));
    }
}

void checkClip(const Scene& scene, const render::Clip& clip) {
    for (const render::AnimationChannel& channel : clip.channels) {
        PROMISE(channel.times.back() <= clip.duration);
        PROMISE(channel.property == render::AnimatedProperty::weights || !scene.nodes[channel.node].matrix);
    }
}

void checkPoses(const Scene& scene) {
    render::Pose pose(scene);
    const auto checkPose = [&] {
        for (uint node = 0; node < scene.nodes.size(); ++node) {
            PROMISE(allFinite<double>(std::vector{pose.worldFromNode(node)}));
            PROMISE(std::ranges::all_of(pose.morphWeights(node), [](float weight) { return std::isfinite(weight); }));
        }
        for (const auto& [index, material] : pose.animatedMaterials()) checkMaterial(material);
    };
    checkPose();
    for (const render::Clip& clip : scene.clips) {
        pose.set(&clip, clip.duration / 3);
        checkPose();
    }
}

}  // namespace

void checkInvariants(const Scene& scene) {
    try {
        render::checkPrepared(scene);
    } catch (const std::exception& fault) {
        throw std::logic_error(fault.what());  // which no test takes for a refusal
    }
    for (const render::Mesh& mesh : scene.meshes) {
        for (const Primitive& primitive : mesh.primitives) checkPrimitive(scene, primitive);
    }
    for (const render::Light& light : scene.lights) PROMISE(allFinite(std::vector{light.color * light.intensity}));
    for (const render::Clip& clip : scene.clips) checkClip(scene, clip);
    checkPoses(scene);
}

}  // namespace farframe::test
