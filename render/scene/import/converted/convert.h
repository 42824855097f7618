#pragma once

#include "render/scene/import/bytes.h"
#include "render/scene/import/import.h"

namespace farframe::render::gltf {

// Other formats become glTF in memory, and so meet the same checks, limits and budgets.

enum class ModelFormat { obj, stl, ply, fbx, collada };

/// By content, or where that says too little, by the name's extension. Nothing for glTF, and for what we do not read.
std::optional<ModelFormat> modelFormatOf(const std::string& name, Bytes file);

/// As importScene, but for its last step, prepareMeshes.
Scene readOtherFormat(ModelFormat format, const std::string& name, Bytes file, const ResourceLoader& loadResource,
                      const ImportOptions& options);

}  // namespace farframe::render::gltf
