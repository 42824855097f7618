#pragma once

#include "render/passes/frame.h"
#include "render/passes/geometry/decals/params.h"

// For any pipeline's decal pass, with shaders::decal_vert and projection.glsl.

namespace farframe::render {

struct Decal {
    DecalParams params;
    const Material* material;
    uint features;
    VkDescriptorSet materialSet;
    Buffer materials;  // the same for all: the constants that their sets do not hold
    bool mirrored;
    std::optional<Stencil> stencil;
};

/// False if the scene has none, or they are switched off.
bool hasDecals(const Frame& frame);

/// In node order.
std::vector<Decal> decalsInView(const Frame& frame);

/// Ends a pass by drawing the boxes' back faces, which the camera sees even from inside.
void drawDecalBoxes(Pass& pass, std::vector<Decal> decals);

}  // namespace farframe::render
