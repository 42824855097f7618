#pragma once

#include "render/scene/import/document.h"
#include "render/scene/scene.h"

namespace farframe::render::gltf {

/// As importGltf, but for its last step, prepareMeshes. The scene's warnings follow on from `warnings`.
Scene readGltf(const std::string& name, Bytes file, const ResourceLoader& loadResource, const ImportOptions& options,
               Warnings warnings = {});

// Each fills its part of the scene, and relies on those above it.

/// Materials, their textures, and the variants' names.
void readMaterials(Document& document, const ImportOptions& options, Scene& scene);
void readMeshes(Document& document, const Progress& progress, Scene& scene);
void readCamerasAndLights(Document& document, Scene& scene);
void readSkins(Document& document, Scene& scene);
void readNodes(Document& document, Scene& scene);
void readSubscenes(Document& document, Scene& scene);
void readClips(Document& document, Scene& scene);

}  // namespace farframe::render::gltf
