#pragma once

#include <map>
#include <string>
#include <vector>

#include "render/scene/import/document.h"

namespace farframe::render::gltf {

/// What Draco takes while it decodes, for each face and each vertex.
constexpr size_t kDracoWorkingBytes = 48;

/// A primitive's KHR_draco_mesh_compression data, decoded.
class DracoPrimitive {
public:
    DracoPrimitive(Document& document, const Json& primitive, const Json& compression);
    DracoPrimitive(const DracoPrimitive&) = delete;

    /// Null for an attribute that is not compressed.
    const Accessor* attribute(const std::string& semantic) const;
    size_t vertexCount() const { return vertexCount_; }
    /// A triangle list.
    const std::vector<uint>& indices() const { return indices_; }

private:
    size_t vertexCount_ = 0;
    std::vector<uint> indices_;
    std::vector<std::vector<std::byte>> storage_;
    std::map<std::string, Accessor> attributes_;
};

}  // namespace farframe::render::gltf
