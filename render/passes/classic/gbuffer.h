#pragma once

#include "render/passes/classic/prepass.h"
#include "render/passes/indirect/probes/light/probes.h"

namespace farframe::render::classic {

/// What a material needs to fill the G-buffer. Shaders read it through paint.glsl.
struct Ambience {
    BrdfTable brdf;
    Probes probes;
    Buffer tuning;
    uint lobes = 0;
    uint block = 1;                     // the probes are looked up at one pixel of each block this wide
    std::optional<Image> probeSamples;  // the results, unless that is every pixel

    void bind(Pass& pass) const;
};

Ambience gatherAmbience(const Frame& frame, const Prepass& prepass, const BrdfTable& brdf, const Probes& probes);

/// Four RGBA8 targets. Shaders read them through gbuffer.glsl.
struct GBuffer {
    Prepass prepass;
    Image normal;
    Image albedo;
    Image specular;
    Image ambient;
    Buffer tuning;

    void bind(Pass& pass) const;
};

GBuffer drawGBuffer(const Frame& frame, const SceneBuffers& scene, const Prepass& prepass, const Ambience& ambience);

/// Blends the scene's decals into the G-buffer, and into the ambient light that `hdr` holds so far.
void drawDecals(const Frame& frame, const GBuffer& gbuffer, const Ambience& ambience, const Image& hdr);

}  // namespace farframe::render::classic
