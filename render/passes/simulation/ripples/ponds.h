#pragma once

#include "render/passes/frame.h"

namespace farframe::render {

constexpr size_t kMaxPonds = 8;

/// An instance of water that something drips into, taken to be level and at rest.
struct Pond {
    uint instance = 0;
    Bounds bounds;
    std::vector<uint> drippers;  // nodes
    std::vector<uint> floaters;  // roots of what floats

    /// Its longer side.
    float width() const { return std::max(bounds.size().x, bounds.size().z); }
};

struct Ponds {
    std::vector<Pond> all;
    bool overflowed = false;  // there are more than kMaxPonds
};

/// Made once for each layout.
const Ponds& pondsOf(const SceneLayout& layout);

}  // namespace farframe::render
