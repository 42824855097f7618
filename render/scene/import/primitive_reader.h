#pragma once

#include "render/scene/import/document.h"
#include "render/scene/mesh.h"

namespace farframe::render::gltf {

/// Reads a primitive's indices and the vertices that they use, so that primitives which share a large
/// accessor each pay only for their part. The indices are empty if there is nothing to draw.
Primitive readGeometry(Document& document, const Json& primitive);

}  // namespace farframe::render::gltf
