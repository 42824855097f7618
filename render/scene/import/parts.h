#pragma once

#include <vector>

#include "render/scene/mesh.h"

namespace farframe::render::gltf {

/// Cuts a large triangle primitive into compact parts, and leaves a small one whole. Exporters merge all that has
/// one material, across a whole building; apart, each piece can be culled and given its own level of detail.
std::vector<Primitive> splitIntoParts(Primitive primitive);

}  // namespace farframe::render::gltf
