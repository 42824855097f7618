#pragma once

#include "render/passes/geometry/gbuffer/gbuffer.h"
#include "render/passes/indirect/ao/ao.h"
#include "render/passes/indirect/light_images.h"
#include "render/passes/indirect/probes/light/probes.h"

namespace farframe::render {

/// What indirect light comes from. Shaders read it through indirect_light.glsl.
struct IndirectSources {
    Probes probes;
    std::optional<Image> ao;       // unset where `samples` hold it
    uint block = 1;                // the probes are looked up at one pixel of each block this wide
    std::optional<Image> samples;  // the results, unless that is every pixel

    void bind(Pass& pass) const;
};

/// For IndirectSources::block.
uint probeSampleBlock(const Frame& frame, const Probes& probes);
/// For IndirectSources::samples.
Image declareProbeSamples(const Frame& frame, uint block);

struct GlobalLight {
    LightImages images;
    IndirectSources sources;
};

GlobalLight globalLight(const Frame& frame, const GBuffer& gbuffer, const Image& depth, const AmbientOcclusion& ao,
                        const BrdfTable& brdf, const Probes& probes);

}  // namespace farframe::render
