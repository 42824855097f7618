#pragma once

#include "render/scene/mesh.h"

namespace farframe::render::gltf {

/// Brings a file's normals and tangents to unit length. A zero normal takes that of the faces around it.
/// Tangents are dropped if any is zero, so that they are generated where they are needed.
void normalizeTangentFrames(Primitive& primitive);

/// Gives each triangle vertices of its own, with the face's normal.
void addFlatNormals(Primitive& primitive);

/// Adds tangents for a normal map that uses `uvSet`, to the morph targets too. As in MikkTSpace (Mikkelsen 2008),
/// faces count by their angle at the vertex, and a vertex where mirrored UVs meet is split.
void addTangents(Primitive& primitive, uint uvSet);

}  // namespace farframe::render::gltf
