#pragma once

#include <assimp/scene.h>

#include "render/scene/import/converted/convert.h"
#include "render/scene/import/converted/converted_model.h"

namespace farframe::render::gltf {

/// Nodes are numbered depth first from the root, which makes FBX and Collada Y-up and in metres.
void convertAssimpScene(const aiScene& scene, ModelFormat format, ConvertedModel& model);

// Its parts.

/// `colored` says that the mesh has vertex colours.
ConvertedModel::Tree convertAssimpMaterial(const aiScene& scene, const aiMaterial& material, bool colored,
                                           ModelFormat format, ConvertedModel& model);

/// A primitive for each of triangles, lines and points that the mesh has. In a skin, its bones are the joints from
/// `firstJoint` on, and joint 0 takes the vertices that none of them pulls.
std::vector<Primitive> convertAssimpMesh(const aiMesh& mesh, ModelFormat format, std::optional<uint> firstJoint);

}  // namespace farframe::render::gltf
