#include "render/passes/geometry/gbuffer/identify.h"

#include "render/passes/geometry/gbuffer/shaders.h"

namespace farframe::render {

Image declareInstanceIds(const Frame& frame) {
    return frame.image("instance_id", Format::r32u,
                       {"The drawn instance's index + 1; 0 where nothing is.", {identifierField("instance")}});
}

void label(const Frame& frame, const Image& instanceIds, std::string_view name, std::string description) {
    const std::optional<Buffer> labels = byInstance(frame, frame.pose.nodes().labels());
    frame.graph.pass(name, shaders::label)
        .about("Looks up the label that edits give each pixel's node. It runs only while that is watched or dumped.")
        .constant("kHasLabels", labels.has_value())
        .read("instanceIds", instanceIds)
        .read("Labels", labels)
        .write("label", frame.image(name, Format::r32u, {std::move(description), {identifierField("label")}}))
        .dispatch();
}

void identify(const Frame& frame, const SceneBuffers& scene, const Image& instanceIds) {
    frame.graph.pass("identify", shaders::identify)
        .about("Looks up each pixel's glTF node and material. It runs only while they are watched or dumped.")
        .read("instanceIds", instanceIds)
        .read("Instances", scene.instances)
        .write("objectId", frame.image("object_id", Format::r32u,
                                       {"The glTF node's index + 1, or an added node's ID; 0 where nothing is.",
                                        {identifierField("node")}}))
        .write("materialId",
               frame.image("material_id", Format::r32u,
                           {"The glTF material's index + 1; 0 where nothing is.", {identifierField("material")}}))
        .dispatch();
    label(frame, instanceIds, "label", "The node's own or inherited label; 0 where there is none.");
}

}  // namespace farframe::render
