#include "client/drake/posed_scene.h"

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <map>
#include <optional>

#include "client/library/edits.h"
#include "client/library/error.h"
#include "client/library/support/text.h"
#include "common/text_encoding.h"

namespace farframe::drake {
namespace {

using nlohmann::json;
using Numbers = google::protobuf::RepeatedField<double>;

constexpr LabelColor kBackground = {255, 255, 255};

/// Comparing and writing JSON are recursive, though parsing is not.
bool isShallow(const json& value, int levels) {
    if (!value.is_structured()) return true;
    return levels > 0 && std::ranges::all_of(value, [&](const json& part) { return isShallow(part, levels - 1); });
}

json parseDocument(const std::string& text) {
    json document = json::parse(text, nullptr, false);
    // Only text that is not plain UTF-8 pays for the copies.
    if (document.is_discarded()) document = json::parse(client::asUtf8(plainText(text)));
    if (!document.is_object() || !isShallow(document, 64)) throw std::invalid_argument("it is other JSON");
    return document;
}

json& elementOf(json& document, const char* list, const json& index) {
    if (!index.is_number_unsigned() || !document.contains(list) || index >= document[list].size())
        throw std::invalid_argument(fmt::format("its {} have no element {}", list, index.dump().substr(0, 20)));
    return document[list].at(index.get<size_t>());
}

void moveNumbers(json& node, const char* key, size_t count, Numbers& numbers) {
    const auto found = node.find(key);
    if (found == node.end()) return;
    if (!found->is_array() || found->size() != count)
        throw std::invalid_argument(fmt::format("a node's {} is not {} numbers", key, count));
    for (const json& number : *found) numbers.Add(number.get<double>());
    node.erase(found);
}

v1::NodeEdit takeTransform(json& node) {
    v1::NodeEdit edit;
    moveNumbers(node, "translation", 3, *edit.mutable_translation());
    moveNumbers(node, "rotation", 4, *edit.mutable_rotation());
    moveNumbers(node, "scale", 3, *edit.mutable_scale());
    if (node.contains("matrix")) edit.Clear();
    moveNumbers(node, "matrix", 16, *edit.mutable_matrix());
    return edit;
}

glm::dmat4 matrixOf(const v1::NodeEdit& edit) {
    if (!edit.matrix().empty()) return glm::make_mat4(edit.matrix().data());
    glm::dmat4 matrix(1);
    if (!edit.translation().empty()) matrix = glm::translate(matrix, glm::make_vec3(edit.translation().data()));
    if (const Numbers& q = edit.rotation(); !q.empty())
        matrix *= glm::mat4_cast(glm::normalize(glm::dquat(q[3], q[0], q[1], q[2])));
    if (!edit.scale().empty()) matrix = glm::scale(matrix, glm::make_vec3(edit.scale().data()));
    return matrix;
}

v1::Camera cameraAt(const glm::dmat4& worldFromCamera) {
    const auto assign = [](v1::Vec3& vector, const glm::dvec3& value) {
        vector.set_x(value.x);
        vector.set_y(value.y);
        vector.set_z(value.z);
    };
    const glm::dvec3 eye = worldFromCamera[3];
    v1::Camera camera;
    assign(*camera.mutable_eye(), eye);
    assign(*camera.mutable_target(), eye - glm::normalize(glm::dvec3(worldFromCamera[2])));
    assign(*camera.mutable_up(), glm::normalize(glm::dvec3(worldFromCamera[1])));
    return camera;
}

void takePoses(PosedScene& scene) {
    json& document = scene.document;
    std::vector<std::pair<json, glm::dmat4>> waiting;
    for (const json& root : elementOf(document, "scenes", document.value("scene", json(0U))).value("nodes", json()))
        waiting.emplace_back(root, 1);
    std::vector<bool> seen(document["nodes"].size());
    std::optional<glm::dmat4> worldFromCamera;
    while (!waiting.empty()) {
        const auto [index, worldFromParent] = std::move(waiting.back());
        waiting.pop_back();
        json& node = elementOf(document, "nodes", index);
        if (seen[index]) throw std::invalid_argument(fmt::format("node {} is in its tree twice", index.dump()));
        seen[index] = true;

        v1::NodeEdit edit = takeTransform(node);
        const glm::dmat4 worldFromNode = worldFromParent * matrixOf(edit);
        for (const json& child : node.value("children", json())) waiting.emplace_back(child, worldFromNode);
        const bool hasCamera = node.erase("camera") > 0;
        // Models that Drake has merged into the file may bring cameras of their own.
        if (hasCamera && (!worldFromCamera || node.value("name", json()) == "Camera Node"))
            worldFromCamera = worldFromNode;
        const bool onlyCamera = hasCamera && node.size() == node.count("name");
        if (edit.ByteSizeLong() > 0 && !onlyCamera)
            (*scene.edits.mutable_nodes())[client::keyOfNode(index.get<uint32_t>() + 1)] = std::move(edit);
    }
    if (!worldFromCamera) client::fail(grpc::INVALID_ARGUMENT, "The scene has no node with a camera; add one.");
    scene.camera = cameraAt(*worldFromCamera);
    for (json& node : document["nodes"]) node.erase("camera");
    document.erase("cameras");
    document.erase("animations");
}

LabelColor labelColorOf(json& document, const json& primitive) {
    static const json::json_pointer kFactor("/pbrMetallicRoughness/baseColorFactor");
    LabelColor color = kBackground;
    if (!primitive.contains("material")) return color;
    const json& material = elementOf(document, "materials", primitive["material"]);
    if (!material.contains(kFactor)) return color;
    for (size_t i = 0; i < color.size(); ++i)
        color[i] = static_cast<uint8_t>(std::lround(std::clamp(material[kFactor].at(i).get<double>(), 0.0, 1.0) * 255));
    return color;
}

bool isSeeThrough(const json& material) {
    const json extensions = material.value("extensions", json::object());
    return material.value("alphaMode", "") == "BLEND" || extensions.contains("KHR_materials_transmission");
}

/// Labels are looked up by `object_id`, which is exact where a buffer of colours is not. So a mesh of several colours
/// is cut into one for each, on nodes below its own.
class LabelPainter {
public:
    explicit LabelPainter(PosedScene& scene) : document_(scene.document), colors_(scene.labelColors) {}

    void paint() {
        json& nodes = document_["nodes"];
        const size_t count = nodes.size();
        colors_.assign(count + 1, kBackground);
        for (size_t i = 0; i < count; ++i) {
            if (!nodes[i].contains("mesh")) continue;
            const Parts& parts = partsOf(nodes[i]["mesh"]);
            if (parts.size() == 1) colors_[i + 1] = parts.begin()->first;
            if (parts.size() <= 1) continue;
            const json shared = whatGoesWithMesh(nodes[i]);
            for (const auto& [color, mesh] : parts) {
                nodes[i]["children"].push_back(nodes.size());
                nodes.push_back(shared);
                nodes.back()["mesh"] = mesh;
                colors_.push_back(color);
            }
        }
    }

private:
    /// The mesh that has each colour's primitives.
    using Parts = std::map<LabelColor, size_t>;

    const Parts& partsOf(const json& index) {
        const json& mesh = elementOf(document_, "meshes", index);
        const auto [known, isNew] = parts_.try_emplace(index.get<size_t>());
        Parts& parts = known->second;
        if (!isNew) return parts;
        std::map<LabelColor, json> byColor;
        for (const json& primitive : mesh.at("primitives"))
            byColor[labelColorOf(document_, primitive)].push_back(primitive);
        if (byColor.size() == 1) return parts = {{byColor.begin()->first, known->first}};

        json part = json::object();
        if (mesh.contains("weights")) part["weights"] = mesh["weights"];
        for (const auto& [color, primitives] : byColor) {
            parts[color] = document_["meshes"].size();
            part["primitives"] = primitives;
            document_["meshes"].push_back(part);
        }
        return parts;
    }

    static json whatGoesWithMesh(json& node) {
        json moved = json::object();
        const auto move = [](json& from, json& to, const char* key) {
            if (from.contains(key)) to[key] = std::move(from[key]);
            from.erase(key);
        };
        for (const char* key : {"mesh", "skin", "weights"}) move(node, moved, key);
        if (node.contains("extensions") && node["extensions"].contains("EXT_mesh_gpu_instancing"))
            move(node["extensions"], moved["extensions"], "EXT_mesh_gpu_instancing");
        return moved;
    }

    json& document_;
    std::vector<LabelColor>& colors_;
    std::map<size_t, Parts> parts_;
};

}  // namespace

PosedScene takeApart(const std::string& gltf) {
    try {
        PosedScene scene{.document = parseDocument(gltf)};
        takePoses(scene);
        LabelPainter(scene).paint();
        scene.seeThrough = std::ranges::any_of(scene.document.value("materials", json()), isSeeThrough);
        return scene;
    } catch (const client::Error&) {
        throw;
    } catch (const std::exception& problem) {
        const std::string_view words = problem.what();
        const size_t start = words.starts_with("[json") ? words.find("] ") + 2 : 0;
        client::fail(grpc::INVALID_ARGUMENT, "The field `scene` is not a .gltf file ({}); send one with embedded data.",
                     client::printable(words.substr(start, 200)));
    }
}

}  // namespace farframe::drake
