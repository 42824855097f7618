#pragma once

#include "render/passes/geometry/instances/draw_arguments.h"

namespace farframe::render {

/// All that lighting knows of the opaque surface at each pixel. Shaders read it through gbuffer.glsl.
struct GBuffer {
    Image depthStencil;
    Image emissive;
    Image albedo;
    Image normal;
    Image misc;
    Image instance;
    // Only where some material of the scene has that lobe.
    std::optional<Image> specular, clearcoat, sheen, anisotropy, iridescence, diffuseTransmission;
    uint lobes = 0;
    // Below high quality, these two are read only where the scene puts something into them.
    bool readsEmissive = true, readsMisc = true;

    /// For Motion: unset where only the camera moves.
    std::optional<Image> velocity() const { return readsMisc ? std::optional(misc) : std::nullopt; }
    void bind(Pass& pass) const;
};

/// Fills the G-buffer. `depthStencil` may hold a pre-pass of any part of `draws`.
GBuffer drawGBuffer(const Frame& frame, const SceneBuffers& scene, const DrawList& draws, const Image& depthStencil);

}  // namespace farframe::render
