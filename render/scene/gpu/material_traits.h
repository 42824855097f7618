#pragma once

#include "render/scene/gpu/material_types.h"
#include "render/scene/overrides.h"

namespace farframe::render {

/// A blended surface is drawn as opaque wherever its alpha is at least this. Many exporters mark every material
/// as blended; this way those still sort correctly, and have depth, normals and IDs.
constexpr float kOpaqueAlpha = 0.99F;

/// How much of a reflection a cheap shader has to work out.
enum class Gloss {
    matte,  // its highlight is spread over all directions
    dull,   // it reflects no more than the ambient light's colour
    glossy,
};

/// What picks a material's shaders and its batch. It holds at every moment of every clip.
struct MaterialTraits {
    uint features = 0;  // the bits of kFeatures that the material decides
    uint lobes = 0;     // its bits of kLobes
    Gloss gloss = Gloss::glossy;
    bool animated = false;  // or editable
    /// Of the materials that share its batches, the one that stands for all. They agree in these traits, in their
    /// textures, their holes, their sides, their alpha mode and in whether they glow: ask it for nothing else.
    uint leader = 0;
};

/// From this many on, materials that differ only in factors share batches. Their shader then looks each pixel's
/// factors up, which on a CPU device costs about as much as this many batches do.
constexpr size_t kFewestMaterialsToShare = 128;

/// By material.
std::vector<MaterialTraits> findMaterialTraits(const Scene& scene, const Editable& editable = {});

/// The bits of kFeatures that the material decides as it is now.
uint featuresOf(const Material& material);
/// Its bits of kLobes.
uint lobesOf(const Material& material);

}  // namespace farframe::render
