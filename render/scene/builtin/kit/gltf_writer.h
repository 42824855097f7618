#pragma once

#include <glm/gtc/quaternion.hpp>
#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "render/scene/builtin/kit/lightmap_atlas.h"
#include "render/scene/builtin/kit/painting.h"
#include "render/scene/builtin/kit/shape.h"

namespace farframe::render::builtin {

struct Extra {
    std::string key;
    std::variant<bool, double, std::string, vec3> value;
};
using Extras = std::vector<Extra>;

/// A painting's textures, once they are in the file.
struct Maps {
    std::optional<uint> color, normal, roughness;
    float tileSize = 1;
};

struct MaterialSpec {
    std::string name;
    Maps maps;
    vec3 color{1};
    float metallic = 0;
    float roughness = 1;
    vec3 emissive{0};  // times the colour map
    std::string alphaMode = "OPAQUE";
    bool doubleSided = false;
    float transmission = 0;
    float ior = 1.5;
    float thickness = 0;
    vec3 attenuationColor{1};  // of white light after `thickness`
    Extras extras;
};

struct MeshPart {
    uint material;
    Shape shape;
};

/// A sun has no range, and only a spot light has a cone.
struct LightSpec {
    vec3 color{1};
    float intensity = 1;
    float range = 0;
    float coneDegrees = 0;  // from its axis to its edge
};

struct Placement {
    vec3 position{0};
    glm::quat rotation{1, 0, 0, 0};
    vec3 scale{1};

    vec3 operator*(vec3 point) const { return position + rotation * (scale * point); }
    /// `inner` within this one, whose scale must be uniform.
    Placement operator*(const Placement& inner) const {
        return {*this * inner.position, rotation * inner.rotation, scale * inner.scale};
    }
};

glm::quat rotationOf(float degrees, vec3 axis = kY);
Placement at(vec3 position, float yawDegrees = 0, float scale = 1);
/// With -Z toward the target, as for lights and cameras.
Placement aimed(vec3 position, vec3 target);

struct NodeSpec {
    std::string name;
    Placement placement;
    std::optional<uint> parent, mesh, skin, light, camera;
    Extras extras;
};

/// Collects one scene with at most one animation clip. What is added is known by its glTF index from then on.
class GltfWriter {
public:
    GltfWriter();
    ~GltfWriter();

    Maps addMaps(const std::string& name, const Painting& painting);
    uint addMaterial(const MaterialSpec& material);
    /// From now on, each node's surfaces of these materials get a second UV set with room of their own in `atlas`.
    void addLightmap(const std::vector<std::byte>& png, LightmapAtlas atlas, const std::vector<uint>& materials);
    uint addMesh(const std::string& name, const std::vector<MeshPart>& parts);
    uint addLight(const LightSpec& light);
    uint addNode(const NodeSpec& node);
    void addCamera(const std::string& name, vec3 eye, vec3 target, float verticalFovDegrees);

    /// A node that shows `mesh` and is named after it.
    uint place(uint mesh, const Placement& placement = {}, const Extras& extras = {});
    /// A mesh that is needed once, and its node.
    uint place(const std::string& name, const std::vector<MeshPart>& parts, const Placement& placement = {},
               const Extras& extras = {});

    /// The joints are unrotated when bound, at `bindPositions` in the mesh's space.
    uint addSkin(const std::vector<uint>& joints, const std::vector<vec3>& bindPositions);

    /// Samples a looping motion, whose phase runs from 0 to 1, into the clip. Scale is left alone.
    void animate(uint node, float seconds, const std::function<Placement(float phase)>& motion);

    /// The .glb file. `extras` go on the scene.
    std::vector<std::byte> finish(const std::string& name, const Extras& extras);

private:
    struct Document;
    std::unique_ptr<Document> document_;
};

}  // namespace farframe::render::builtin
