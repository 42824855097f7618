#include <algorithm>
#include <glm/gtc/type_ptr.hpp>
#include <set>

#include "render/scene/animation.h"
#include "render/scene/import/extras.h"
#include "render/scene/import/sections.h"

namespace farframe::render::gltf {
namespace {

/// What placing a mesh costs, and what it asks of a skin.
struct MeshSummary {
    uint64_t triangles = 0;
    uint64_t vertices = 0;
    uint jointsNeeded = 0;
};

MeshSummary summarize(const Mesh& mesh) {
    MeshSummary summary;
    for (const Primitive& primitive : mesh.primitives) {
        summary.triangles += divideRoundingUp(primitive.indices.size(), 3);
        summary.vertices += primitive.positions.size();
        for (const Array<JointWeights>& set : primitive.jointSets) {
            for (const auto& [joints, weights] : set)
                summary.jointsNeeded =
                    std::max({summary.jointsNeeded, joints.x + 1, joints.y + 1, joints.z + 1, joints.w + 1});
        }
    }
    return summary;
}

std::optional<Emitter> readEmitter(Extras& extras) {
    const auto kind = extras.choice<EmitterKind>("emitter", {"embers", "smoke", "drips"});
    const Emitter defaults;
    const Emitter emitter{
        .kind = kind.value_or(defaults.kind),
        .rate = extras.number("rate", 0, kFastestEmitter).value_or(defaults.rate),
        .lifetime = extras.number("lifetime", kShortestLife, kLongestLife).value_or(defaults.lifetime),
        .radius = extras.number("radius", 0, 1e9F).value_or(defaults.radius),
        .speed = extras.number("speed", -1e9F, 1e9F).value_or(defaults.speed),
        .size = extras.number("size", 0, 1e9F).value_or(defaults.size),
        .color = extras.color("color").value_or(defaults.color)};
    return kind ? std::optional(emitter) : std::nullopt;
}

class NodeReader {
public:
    NodeReader(Document& document, Scene& scene) : document_(document), scene_(scene), nodes_(document["nodes"]) {
        for (const Mesh& mesh : scene.meshes) meshes_.push_back(summarize(mesh));
    }

    void read() {
        scene_.nodes.resize(nodes_.size());
        for (uint index = 0; index < nodes_.size(); ++index) readNode(nodes_.at(index), index);
        resolveHierarchy();
    }

private:
    void readNode(const Json& json, uint index) {
        Node& node = scene_.nodes[index];
        node.name = json["name"].text("");
        readTransform(json, node);
        node.visible = json.extension("KHR_node_visibility")["visible"].boolean(true);
        for (const Json& item : json["children"].items()) {
            const uint child = item.indexInto(nodes_);
            if (scene_.nodes[child].parent) item.reject("gives nodes[{}] a second parent", child);
            scene_.nodes[child].parent = index;
            node.children.push_back(child);
        }
        node.camera = json["camera"].optionalIndexInto(document_["cameras"]);
        if (node.camera && node.name.empty()) {
            node.name = document_["cameras"].at(*node.camera)["name"].text("");
            document_.reserve(node.name.size(), 1);
        }
        if (const Json light = json.extension("KHR_lights_punctual"))
            node.light = light["light"].indexInto(document_.extension("KHR_lights_punctual")["lights"]);
        node.mesh = json["mesh"].optionalIndexInto(document_["meshes"]);
        if (node.mesh && scene_.meshes[*node.mesh].primitives.empty()) node.mesh.reset();
        if (node.mesh) placeMesh(json, node);
        readExtras(json, node);
    }

    static void readTransform(const Json& json, Node& node) {
        node.transform = {json["translation"].vector(dvec3(0)), toRotation(json["rotation"].vector(dvec4(0, 0, 0, 1))),
                          json["scale"].vector(dvec3(1))};
        dmat4 matrix(1);
        json["matrix"].readNumbers({glm::value_ptr(matrix), 16});
        for (int column = 0; column < 4; ++column) matrix[column].w = column == 3 ? 1 : 0;
        // Some exporters write an identity matrix even on nodes that they animate.
        if (matrix != dmat4(1)) node.matrix = matrix;
    }

    void placeMesh(const Json& json, Node& node) {
        const Mesh& mesh = scene_.meshes[*node.mesh];
        const MeshSummary& summary = meshes_[*node.mesh];
        if (summary.jointsNeeded > 0) node.skin = json["skin"].optionalIndexInto(document_["skins"]);
        const size_t jointCount = node.skin ? scene_.skins[*node.skin].joints.size() : 0;
        if (node.skin && jointCount < summary.jointsNeeded)
            json["skin"].reject("has {} joints where the mesh uses {}", jointCount, summary.jointsNeeded);

        const Json weights = json["weights"] ? json["weights"] : document_["meshes"].at(*node.mesh)["weights"];
        const size_t targetCount = mesh.primitives[0].morphTargets.size();
        document_.reserve(targetCount, sizeof(float));
        for (size_t i = 0; i < targetCount; ++i)
            node.morphWeights.push_back(weights.at(i).factor(0, -kLargestNumber, kLargestNumber));
        if (node.skin || targetCount > 0) deformedVertices_.add(summary.vertices + jointCount);

        const Json instancing = json.extension("EXT_mesh_gpu_instancing")["attributes"];
        const std::optional<size_t> instanceCount = countInstances(instancing);
        placedPrimitives_.add(instanceCount.value_or(1), mesh.primitives.size());
        placedTriangles_.add(instanceCount.value_or(1), summary.triangles);
        if (instanceCount) node.instances = readInstances(instancing, *instanceCount);
    }

    std::optional<size_t> countInstances(const Json& attributes) {
        std::optional<size_t> count;
        for (const auto& [semantic, index] : attributes.members()) {
            const size_t own = index.itemOf(document_["accessors"])["count"].whole();
            if (own == 0 || own != count.value_or(own)) attributes.reject("must all have the same count, above 0");
            count = own;
        }
        return count;
    }

    std::vector<mat4> readInstances(const Json& attributes, size_t count) {
        document_.reserve(count, sizeof(mat4));
        const auto read = [&](std::string_view semantic, uint components) {
            const Json index = attributes[semantic];
            return index ? document_.accessor(index).readFloats(components) : std::vector<float>();
        };
        const std::vector<float> translations = read("TRANSLATION", 3), rotations = read("ROTATION", 4),
                                 scales = read("SCALE", 3);
        std::vector<mat4> instances(count);
        for (size_t i = 0; i < count; ++i) {
            Transform transform;
            if (!translations.empty()) transform.translation = glm::make_vec3(&translations[3 * i]);
            if (!rotations.empty()) transform.rotation = toRotation(glm::make_vec4(&rotations[4 * i]));
            if (!scales.empty()) transform.scale = glm::make_vec3(&scales[3 * i]);
            instances[i] = toMatrix(transform);
        }
        return instances;
    }

    void readExtras(const Json& json, Node& node) {
        Extras extras(document_, json);
        node.decalDepth = extras.number("decal", 1e-9F, 1e9F);
        if (node.decalDepth && !node.mesh) {
            document_.warnings.add("{} is a decal without a mesh; give it a plane with a material.", json.path());
            node.decalDepth.reset();
        }
        node.emitter = readEmitter(extras);
        node.floats = extras.flag("floats").value_or(false);
        node.flicker = extras.number("flicker", 0, 1).value_or(0);
        node.castsShadows = extras.flag("shadows");
        node.focus = extras.number("focus", 1e-9F, 1e9F);
        ownShadowRoles_.push_back(
            extras.choice<ShadowRole>("shadow_role", {"standard", "hidden_caster", "baked", "minor", "background"}));
        extras.warnAboutRest();
    }

    /// Walks down from the roots, to hand on shadow roles and to check what only the whole tree shows.
    void resolveHierarchy() {
        std::vector<uint> depths(scene_.nodes.size(), 0);
        std::vector<dmat4> worldFromNodes(scene_.nodes.size());
        for (const uint index : nodesInOrder(scene_, rootNodes(scene_))) {
            Node& node = scene_.nodes[index];
            depths[index] = 1 + (node.parent ? depths[*node.parent] : 0);
            kNodeDepth.check(depths[index]);
            node.shadowRole = ownShadowRoles_[index].value_or(node.parent ? scene_.nodes[*node.parent].shadowRole
                                                                          : ShadowRole::standard);
            const dmat4 local = node.matrix.value_or(toMatrix(node.transform));
            const dmat4& world = worldFromNodes[index] = node.parent ? worldFromNodes[*node.parent] * local : local;
            for (int column = 0; column < 4; ++column) {
                if (glm::length(world[column]) > kLargestNumber)
                    nodes_.at(index).reject("is moved or scaled beyond {}", kLargestNumber);
            }
        }
        // With one parent each, only nodes in or under a cycle are out of every root's reach.
        if (const auto unreached = std::ranges::find(depths, 0U); unreached != depths.end())
            nodes_.at(unreached - depths.begin()).reject("has a cycle among its ancestors");
    }

    Document& document_;
    Scene& scene_;
    Json nodes_;
    std::vector<MeshSummary> meshes_;
    std::vector<std::optional<ShadowRole>> ownShadowRoles_;
    Tally placedPrimitives_{kPlacedPrimitives};
    Tally placedTriangles_{kPlacedTriangles};
    Tally deformedVertices_{kDeformedVertices};
};

Subscene readSubscene(Document& document, const Json& json, const Scene& scene) {
    Extras extras(document, json);
    Subscene subscene{.name = json["name"].text(""), .settings = extras.settings()};
    extras.warnAboutRest();
    std::set<uint> listed;
    for (const Json& item : json["nodes"].items()) {
        const uint root = item.indexInto(document["nodes"]);
        if (scene.nodes[root].parent) {
            document.warnings.add("{} is not a root; it is drawn only under its parent.", item.path());
        } else if (listed.insert(root).second) {
            subscene.roots.push_back(root);
        }
    }
    return subscene;
}

/// CESIUM_RTC. Each root gets a parent after the file's own nodes, which thus keep their indices and their animation.
void moveToCenter(const dvec3& center, Scene& scene) {
    for (const uint root : rootNodes(scene)) {
        scene.nodes[root].parent = scene.nodes.size();
        scene.nodes.push_back({.children = {root}, .transform = {.translation = center}});
    }
    for (Subscene& subscene : scene.subscenes) {
        for (uint& root : subscene.roots) root = *scene.nodes[root].parent;
    }
}

}  // namespace

void readNodes(Document& document, Scene& scene) {
    NodeReader(document, scene).read();
}

void readSubscenes(Document& document, Scene& scene) {
    const Json subscenes = document["scenes"];
    for (const Json& json : subscenes.items()) scene.subscenes.push_back(readSubscene(document, json, scene));
    if (scene.subscenes.empty()) {
        scene.subscenes.push_back({.roots = rootNodes(scene)});
    } else {
        scene.defaultSubscene = document["scene"].optionalIndexInto(subscenes).value_or(0);
    }
    if (const Json center = document.extension("CESIUM_RTC")["center"]) moveToCenter(center.vector(dvec3(0)), scene);
    const std::vector<uint> shown = nodesInOrder(scene, scene.subscenes[scene.defaultSubscene].roots);
    if (std::ranges::none_of(shown, [&](uint node) { return scene.nodes[node].mesh.has_value(); }))
        document.warnings.add("The scene shows no mesh; check that the export included your objects.");
}

}  // namespace farframe::render::gltf
