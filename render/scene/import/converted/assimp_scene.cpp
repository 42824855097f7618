#include "render/scene/import/converted/assimp_scene.h"

#include <assimp/version.h>

#include <glm/gtc/quaternion.hpp>
#include <numbers>

#include "render/scene/import/limits.h"

namespace farframe::render::gltf {
namespace {

std::vector<float> columnsOf(const aiMatrix4x4& matrix) {
    std::vector<float> values(16);
    for (uint i = 0; i < 16; ++i) values[i] = matrix[i % 4][i / 4];
    return values;
}

/// Turns an FBX file's axes and centimetres into glTF's. It replaces the root's transform, in which only some versions
/// of Assimp do a part of this.
aiMatrix4x4 gltfFromFbx(const aiMetadata* settings) {
    const auto setting = [&]<typename T>(const std::string& key, T value) {
        if (settings != nullptr) settings->Get(key, value);
        return value;
    };
    const auto axis = [&](const std::string& name, int32_t usual) {
        aiVector3D direction;
        direction[static_cast<uint>(setting(name, usual)) % 3] = setting(name + "Sign", int32_t{1}) < 0 ? -1 : 1;
        return direction;
    };
    const aiVector3D up = axis("UpAxis", 1), front = axis("FrontAxis", 2), right = up ^ front;
    const aiMatrix3x3 turn = right.SquareLength() == 0
                                 ? aiMatrix3x3()
                                 : aiMatrix3x3(right.x, right.y, right.z, up.x, up.y, up.z, front.x, front.y, front.z);
    const double centimetres = setting("UnitScaleFactor", double{setting("UnitScaleFactor", 1.0F)});
    aiMatrix4x4 scaling;
    return aiMatrix4x4::Scaling(aiVector3D(centimetres > 0 ? centimetres / 100 : 1), scaling) * aiMatrix4x4(turn);
}

class SceneConverter {
public:
    using Tree = ConvertedModel::Tree;

    SceneConverter(const aiScene& scene, ModelFormat format, ConvertedModel& model)
        : scene_(scene), format_(format), model_(model) {}

    void convert() {
        addNodes();
        for (size_t node = 0; node < nodes_.size(); ++node) placeMeshes(node);
        for (const aiCamera* camera : std::span(scene_.mCameras, scene_.mNumCameras)) addCamera(*camera);
        for (const aiLight* light : std::span(scene_.mLights, scene_.mNumLights)) addLight(*light);
        for (const aiAnimation* clip : std::span(scene_.mAnimations, scene_.mNumAnimations)) addClip(*clip);
    }

private:
    Tree& nodeJson(size_t node) { return model_.root["nodes"][node]; }

    std::optional<size_t> nodeNamed(const std::string& name) const {
        const auto found = nodesByName_.find(name);
        return found == nodesByName_.end() ? std::nullopt : std::optional(found->second);
    }

    void addNodes() {
        std::vector<std::pair<const aiNode*, size_t>> pending{{scene_.mRootNode, 0}};  // each with its parent
        while (!pending.empty()) {
            const auto [node, parent] = pending.back();
            pending.pop_back();
            const size_t index =
                model_.add("nodes", {{"name", node->mName.C_Str()}, {"matrix", columnsOf(node->mTransformation)}});
            kNodes.check(index + 1);
            if (index > 0) nodeJson(parent)["children"].push_back(index);
            nodes_.push_back(node);
            nodesByName_.try_emplace(node->mName.C_Str(), index);
            for (uint i = node->mNumChildren; i-- > 0;) pending.emplace_back(node->mChildren[i], index);
        }
        nodeJson(0)["name"] = model_.name;
        if (format_ == ModelFormat::fbx) nodeJson(0)["matrix"] = columnsOf(gltfFromFbx(scene_.mMetaData));
    }

    void placeMeshes(size_t node) {
        std::vector<const aiMesh*> meshes;
        for (const uint index : std::span(nodes_[node]->mMeshes, nodes_[node]->mNumMeshes)) {
            if (index < scene_.mNumMeshes) meshes.push_back(scene_.mMeshes[index]);
        }
        if (meshes.empty()) return;
        const bool skinned = std::ranges::any_of(meshes, &aiMesh::HasBones);
        if (skinned) nodeJson(node)["skin"] = addSkin(meshes, node);
        const auto [entry, isNew] = meshes_.try_emplace(meshes);
        if (isNew) entry->second = addMesh(meshes, skinned);
        nodeJson(node)["mesh"] = entry->second;
    }

    /// The node itself is the first joint, and each mesh's bones follow.
    size_t addSkin(std::span<const aiMesh* const> meshes, size_t node) {
        std::vector<size_t> joints{node};
        std::vector<float> matrices = columnsOf({});
        for (const aiMesh* mesh : meshes) {
            for (const aiBone* bone : std::span(mesh->mBones, mesh->mNumBones)) {
                const std::optional<size_t> joint = nodeNamed(bone->mName.C_Str());
                joints.push_back(joint.value_or(node));
                std::ranges::copy(columnsOf(joint ? bone->mOffsetMatrix : aiMatrix4x4()), std::back_inserter(matrices));
            }
        }
        return model_.add("skins",
                          {{"joints", joints}, {"inverseBindMatrices", model_.addFloats(std::move(matrices), 16)}});
    }

    size_t addMesh(std::span<const aiMesh* const> meshes, bool skinned) {
        Tree json = {{"name", meshes[0]->mName.C_Str()}};
        uint firstJoint = 1;
        for (const aiMesh* mesh : meshes) {
            for (Primitive& primitive :
                 convertAssimpMesh(*mesh, format_, skinned ? std::optional(firstJoint) : std::nullopt)) {
                primitive.material = materialOf(*mesh);
                json["primitives"].push_back(model_.addPrimitive(std::move(primitive)));
            }
            firstJoint += mesh->mNumBones;
        }
        return model_.add("meshes", std::move(json));
    }

    size_t materialOf(const aiMesh& mesh) {
        const bool colored = mesh.HasVertexColors(0);
        const auto [entry, isNew] = materials_.try_emplace({mesh.mMaterialIndex, colored});
        if (isNew) {
            entry->second = model_.add(
                "materials",
                mesh.mMaterialIndex < scene_.mNumMaterials
                    ? convertAssimpMaterial(scene_, *scene_.mMaterials[mesh.mMaterialIndex], colored, format_, model_)
                    : ConvertedModel::plainMaterial(colored));
        }
        return entry->second;
    }

    /// A child of the named node whose -Z axis is `forward`, as glTF's cameras and lights need.
    void addAimed(const aiString& name, vec3 forward, vec3 up, Tree json) {
        const std::optional<size_t> parent = nodeNamed(name.C_Str());
        if (!parent) return;
        const glm::quat turn = glm::quatLookAt(forward, up);
        json["name"] = name.C_Str();
        json["rotation"] = {turn.x, turn.y, turn.z, turn.w};
        const size_t child = model_.add("nodes", std::move(json));
        nodeJson(*parent)["children"].push_back(child);
    }

    /// Its clip planes are left out, as exporters disagree on their unit.
    void addCamera(const aiCamera& camera) {
        const bool fbx = format_ == ModelFormat::fbx;
        // Assimp gives the whole angle, but half of it for FBX from 5.3 on, and next to nothing if the file has none.
        const bool halved = fbx && std::pair(aiGetVersionMajor(), aiGetVersionMinor()) >= std::pair(5U, 3U);
        const double half = halved ? camera.mHorizontalFOV : camera.mHorizontalFOV / 2;
        const double fov = 2 * std::atan(std::tan(half) / (camera.mAspect > 0 ? camera.mAspect : 1));
        const size_t index = model_.add(
            "cameras",
            {{"type", "perspective"}, {"perspective", {{"yfov", fov > 0.1 ? fov : SceneCamera().verticalFov}}}});
        addAimed(camera.mName, fbx ? vec3(1, 0, 0) : vec3(0, 0, -1), {0, 1, 0}, {{"camera", index}});
    }

    /// At full strength, it shows a white surface as white.
    void addLight(const aiLight& light) {
        if (light.mType == aiLightSource_AMBIENT || light.mType == aiLightSource_UNDEFINED) return;
        const aiColor3D color =
            light.mColorDiffuse *
            (1 / std::max({light.mColorDiffuse.r, light.mColorDiffuse.g, light.mColorDiffuse.b, 1.0F}));
        Tree& lights = model_.root["extensions"]["KHR_lights_punctual"]["lights"];
        lights.push_back(
            {{"name", light.mName.C_Str()},
             {"type", light.mType == aiLightSource_DIRECTIONAL ? "directional"
                      : light.mType == aiLightSource_SPOT      ? "spot"
                                                               : "point"},
             {"color", {color.r, color.g, color.b}},
             {"intensity", std::numbers::pi},
             {"spot", {{"innerConeAngle", light.mAngleInnerCone / 2}, {"outerConeAngle", light.mAngleOuterCone / 2}}}});
        addAimed(light.mName, format_ == ModelFormat::fbx ? vec3(0, -1, 0) : vec3(0, 0, -1), {1, 0, 0},
                 {{"extensions", {{"KHR_lights_punctual", {{"light", lights.size() - 1}}}}}});
    }

    /// A node with a matrix cannot be animated.
    void splitMatrix(size_t node) {
        Tree& json = nodeJson(node);
        if (json.erase("matrix") == 0) return;
        aiVector3D scale, translation;
        aiQuaternion rotation;
        nodes_[node]->mTransformation.Decompose(scale, rotation, translation);
        json["translation"] = {translation.x, translation.y, translation.z};
        json["rotation"] = {rotation.x, rotation.y, rotation.z, rotation.w};
        json["scale"] = {scale.x, scale.y, scale.z};
    }

    void addClip(const aiAnimation& clip) {
        constexpr double kUsualTicksPerSecond = 25;
        const double ticksPerSecond = clip.mTicksPerSecond > 0 ? clip.mTicksPerSecond : kUsualTicksPerSecond;
        Tree json = {{"name", clip.mName.C_Str()}};
        const auto addChannel = [&](size_t node, const char* path, uint components, auto keys, auto numbersOf) {
            if (keys.empty()) return;
            std::vector<float> times, values;
            for (const auto& key : keys) {
                times.push_back(static_cast<float>(key.mTime / ticksPerSecond));
                std::ranges::copy(numbersOf(key), std::back_inserter(values));
            }
            json["channels"].push_back(
                {{"sampler", json["samplers"].size()}, {"target", {{"node", node}, {"path", path}}}});
            json["samplers"].push_back({{"input", model_.addFloats(std::move(times), 1)},
                                        {"output", model_.addFloats(std::move(values), components)}});
        };

        for (const aiNodeAnim* channel : std::span(clip.mChannels, clip.mNumChannels)) {
            const std::optional<size_t> node = nodeNamed(channel->mNodeName.C_Str());
            if (!node) continue;
            splitMatrix(*node);
            const auto vector = [](const aiVectorKey& key) {
                return std::array{key.mValue.x, key.mValue.y, key.mValue.z};
            };
            addChannel(*node, "translation", 3, std::span(channel->mPositionKeys, channel->mNumPositionKeys), vector);
            addChannel(*node, "scale", 3, std::span(channel->mScalingKeys, channel->mNumScalingKeys), vector);
            addChannel(*node, "rotation", 4, std::span(channel->mRotationKeys, channel->mNumRotationKeys),
                       [](const aiQuatKey& key) {
                           return std::array{key.mValue.x, key.mValue.y, key.mValue.z, key.mValue.w};
                       });
        }
        for (const aiMeshMorphAnim* channel : std::span(clip.mMorphMeshChannels, clip.mNumMorphMeshChannels)) {
            // For FBX, a star and a number follow the node's name.
            const std::string name = channel->mName.C_Str();
            const std::optional<size_t> node = nodeNamed(name.substr(0, name.rfind('*')));
            if (!node || !nodeJson(*node).contains("mesh")) continue;
            size_t targetCount = 0;
            for (Tree& primitive : model_.root["meshes"][nodeJson(*node)["mesh"].get<size_t>()]["primitives"])
                targetCount = std::max(targetCount, primitive["targets"].size());
            // A key names only the shapes that it changes.
            std::vector<float> weights(targetCount);
            addChannel(*node, "weights", 1, std::span(channel->mKeys, channel->mNumKeys),
                       [&](const aiMeshMorphKey& key) {
                           for (uint i = 0; i < key.mNumValuesAndWeights; ++i) {
                               if (key.mValues[i] < weights.size())
                                   weights[key.mValues[i]] = static_cast<float>(key.mWeights[i]);
                           }
                           return weights;
                       });
        }
        if (json.contains("channels")) model_.add("animations", std::move(json));
    }

    const aiScene& scene_;
    ModelFormat format_;
    ConvertedModel& model_;
    std::vector<const aiNode*> nodes_;
    std::map<std::string, size_t> nodesByName_;
    std::map<std::vector<const aiMesh*>, size_t> meshes_;
    std::map<std::pair<uint, bool>, size_t> materials_;  // by whether they go with vertex colours
};

}  // namespace

void convertAssimpScene(const aiScene& scene, ModelFormat format, ConvertedModel& model) {
    SceneConverter(scene, format, model).convert();
}

}  // namespace farframe::render::gltf
