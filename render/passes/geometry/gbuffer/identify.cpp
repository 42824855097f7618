#include "render/passes/geometry/gbuffer/identify.h"

#include "render/passes/geometry/gbuffer/shaders.h"

namespace farframe::render {

Image declareInstanceIds(const Frame& frame) {
    return frame.image("instance_id", Format::r32u,
                       {"The drawn instance's index + 1; 0 where nothing is.", {identifierField("instance")}});
}

void identify(const Frame& frame, const SceneBuffers& scene, const Image& instanceIds) {
    frame.graph.pass("identify", shaders::identify)
        .about("Looks up each pixel's glTF node and material. It runs only while they are watched or dumped.")
        .read("instanceIds", instanceIds)
        .read("Instances", scene.instances)
        .write("objectId", frame.image("object_id", Format::r32u,
                                       {"The glTF node's index + 1; 0 where nothing is.", {identifierField("node")}}))
        .write("materialId",
               frame.image("material_id", Format::r32u,
                           {"The glTF material's index + 1; 0 where nothing is.", {identifierField("material")}}))
        .dispatch();
}

}  // namespace farframe::render
