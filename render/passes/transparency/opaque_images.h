#pragma once

#include "render/graph/graph.h"

namespace farframe::render {

/// The lit opaque scene.
struct OpaqueImages {
    Image hdr;
    Image depthStencil;
    Image depth;
};

}  // namespace farframe::render
