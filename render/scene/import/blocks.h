#pragma once

#include <span>
#include <vector>

#include "render/scene/mesh.h"

namespace farframe::render::gltf {

/// Copies some of a rigid primitive's triangles, lines or points into primitives of their own.
class PartCutter {
public:
    explicit PartCutter(const Primitive& whole);

    /// `elements` counts whole triangles, lines or points. The part has only the vertices that they use.
    Primitive cut(std::span<const uint> elements);

private:
    const Primitive& whole_;
    std::vector<uint> numberInPart_;  // by vertex
};

/// Cuts a rigid primitive into compact blocks of about `most` elements or down to half that, and never over twice.
/// It reads each element twice, whatever their number, and takes no notice of what hangs together.
std::vector<Primitive> cutIntoBlocks(const Primitive& whole, size_t most);

}  // namespace farframe::render::gltf
