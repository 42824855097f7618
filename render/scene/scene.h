#pragma once

#include <glm/ext/quaternion_double.hpp>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "render/base/math.h"
#include "render/scene/material.h"
#include "render/scene/mesh.h"

namespace farframe::render {

enum class LightType { directional, point, spot };

/// KHR_lights_punctual. It shines down its node's -Z axis.
struct Light {
    std::string name;
    LightType type = LightType::point;
    vec3 color{1};
    float intensity = 1;
    std::optional<float> range;
    float innerConeAngle = 0;
    float outerConeAngle = 0.785398F;

    bool operator==(const Light&) const = default;
};

/// It looks down its node's -Z axis.
struct SceneCamera {
    bool orthographic = false;
    double verticalFov = 0.8;  // radians
    double orthographicHeight = 2;
    double znear = 0;            // at least 0, which also stands for none
    std::optional<double> zfar;  // beyond `znear`
};

enum class EmitterKind { embers, smoke, drips };

/// The extra `farframe_emitter` and its companions. Lengths are in scene units.
struct Emitter {
    EmitterKind kind = EmitterKind::embers;
    float rate = 10;      // `farframe_rate`: particles or drips a second
    float lifetime = 3;   // `farframe_lifetime`: seconds
    float radius = 0.1F;  // `farframe_radius`: of the disc that they start from
    float speed = 0.5F;   // `farframe_speed`: upward, a second
    float size = 0.02F;   // `farframe_size`: a particle's radius
    vec3 color{1};        // `farframe_color`: an ember's radiance, or smoke's albedo
};

/// The extra `farframe_shadow_role`: how a node and its descendants take part in directional shadows.
enum class ShadowRole {
    standard,
    hiddenCaster,    // "hidden_caster": invisible; shadows only what has no baked shadows
    bakedReceiver,   // "baked": has hidden casters' shadows painted in
    minorCharacter,  // "minor": casts only on background
    background,      // "background": also receives from minor characters
};

/// Doubles, so that a scene far from the origin keeps its detail.
struct Transform {
    dvec3 translation{0};
    glm::dquat rotation{1, 0, 0, 0};
    dvec3 scale{1};
};

struct Node {
    std::string name;
    std::optional<uint> parent;
    std::vector<uint> children;
    Transform transform;
    std::optional<dmat4> matrix;  // in place of `transform`; such a node is not animated
    bool visible = true;          // KHR_node_visibility: if not, it hides its descendants' meshes and lights too

    std::optional<uint> mesh;
    std::optional<uint> skin;
    std::optional<uint> camera;
    std::optional<uint> light;
    std::vector<float> morphWeights;  // one for each of the mesh's targets
    std::vector<mat4> instances;      // EXT_mesh_gpu_instancing: the mesh is drawn at each, in the node's space

    /// `farframe_decal`: the mesh is not drawn. Its material is projected down the node's -Y axis through
    /// the mesh's extent in X and Z (u along +X, v along +Z), this far above and below, in the node's units.
    std::optional<float> decalDepth;
    std::optional<Emitter> emitter;
    bool floats = false;               // `farframe_floats`: rides the waves of the water below it
    float flicker = 0;                 // `farframe_flicker`, 0 to 1: how much its light wavers
    std::optional<bool> castsShadows;  // `farframe_shadows`: for its light or its mesh; unset lets the renderer choose
    ShadowRole shadowRole = ShadowRole::standard;
    std::optional<float> focus;  // `farframe_focus`: from its camera to the point that it looks at and orbits
};

struct Skin {
    std::vector<uint> joints;           // nodes
    std::vector<mat4> jointFromMeshes;  // the inverse bind matrices, one per joint
};

enum class AnimatedProperty { translation, rotation, scale, weights };
enum class Interpolation { step, linear, cubicSpline };

struct AnimationChannel {
    uint node = 0;
    AnimatedProperty property = AnimatedProperty::translation;
    Interpolation interpolation = Interpolation::linear;
    std::vector<float> times;
    std::vector<float> values;  // laid out as in glTF
};

/// KHR_animation_pointer, for all but a node's transform and weights. Pose plays it only if it fits the scene.
struct PointerChannel {
    std::string pointer;  // as in glTF: "/materials/2/alphaCutoff"
    Interpolation interpolation = Interpolation::linear;
    std::vector<float> times;
    std::vector<float> values;
};

struct Clip {
    std::string name;
    double duration = 0;
    std::vector<AnimationChannel> channels;
    std::vector<PointerChannel> pointerChannels;
};

/// One of a glTF file's "scenes".
struct Subscene {
    std::string name;
    std::vector<uint> roots;
    /// Extras named `farframe_set.<setting>`, as text: what the scene asks for unless the session says otherwise.
    std::map<std::string, std::string> settings;
};

/// A file after import: decoded, checked, and safe to draw. Nodes keep their glTF indices, and
/// form a forest. Every index is in range, every number finite, and every name valid UTF-8.
struct Scene {
    std::string name;
    std::vector<Subscene> subscenes;  // at least one
    uint defaultSubscene = 0;
    std::vector<Node> nodes;
    std::vector<Mesh> meshes;
    std::vector<Material> materials;
    std::vector<Texture> textures;
    std::vector<Skin> skins;
    std::vector<Clip> clips;
    std::vector<SceneCamera> cameras;
    std::vector<Light> lights;
    std::vector<std::string> variants;
    std::vector<std::string> warnings;
};

}  // namespace farframe::render
