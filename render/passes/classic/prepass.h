#pragma once

#include "render/passes/geometry/instances/draw_arguments.h"

namespace farframe::render::classic {

/// The opaque surfaces in view, before any is shaded.
struct Prepass {
    DrawList draws;
    Image depthStencil;
    Image depth;  // linear

    /// A pass that draws `draws` again then shades only the fragments that won.
    void bind(Pass& pass) const { pass.testDepth(depthStencil).state({.depthTest = DepthTest::equal}); }
};

/// Draws all of `draws`, with the classes of stencil_classes.h.
Prepass depthPrepass(const Frame& frame, const SceneBuffers& scene, const DrawList& draws);

using BatchChoice = std::function<bool(const Batch&)>;

/// Whether the scene has an opaque batch that is `chosen`.
bool hasOpaque(const SceneLayout& scene, const BatchChoice& chosen);

/// Ends a pass by drawing the `chosen` batches again, where they won. Its shader reads no textures of theirs.
void drawAgain(Pass& pass, const SceneBuffers& scene, const Prepass& prepass, BatchChoice chosen,
               std::optional<Stencil> stencil = std::nullopt);

}  // namespace farframe::render::classic
