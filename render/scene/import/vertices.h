#pragma once

#include <span>
#include <vector>

#include "render/scene/mesh.h"

namespace farframe::render::gltf {

/// Calls `visit` with each of the primitive's per-vertex arrays that is not empty.
template <typename SomePrimitive, typename Visitor>
void forEachAttribute(SomePrimitive& primitive, Visitor visit) {
    const auto visitPresent = [&](auto&... attributes) { ((attributes.empty() ? void() : visit(attributes)), ...); };
    visitPresent(primitive.positions, primitive.normals, primitive.tangents, primitive.uv0, primitive.uv1,
                 primitive.colors);
    for (auto& set : primitive.jointSets) visitPresent(set);
    for (auto& target : primitive.morphTargets) visitPresent(target.positions, target.normals, target.tangents);
}

/// Makes vertex i a copy of the present vertex `sources[i]`, in every attribute. The indices are left alone.
void selectVertices(Primitive& primitive, std::span<const uint> sources);

/// The primitive's indices, with one vertex standing for all that are equal in every attribute.
std::vector<uint> weldedIndices(const Primitive& primitive);

}  // namespace farframe::render::gltf
