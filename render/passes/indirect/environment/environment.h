#pragma once

#include "render/passes/indirect/environment/sky_source.h"
#include "render/passes/lights/sun/sunlight.h"

namespace farframe::render {

/// The table that shading.glsl needs.
struct BrdfTable {
    Image image;

    void bind(Pass& pass) const { pass.read("brdfTable", image, kBilinear); }
};

BrdfTable brdfTable(const Frame& frame);

/// Light from infinitely far away, ready for shading. Shaders read it through environment.glsl.
struct EnvironmentLight {
    Image irradiance;     // a cube, over pi
    Image specular;       // a cube; roughness rises evenly with the mip
    float intensity = 1;  // what their texels are to be multiplied by
    Buffer constants;

    void bind(Pass& pass) const;
};

/// The session's environment, or else a generated sky, turned as the settings say.
SkySource skySource(const Frame& frame);

/// It is filtered again only when it changes.
EnvironmentLight environmentLight(const Frame& frame, const Sunlight& sunlight, const SkySource& source);

inline EnvironmentLight environmentLight(const Frame& frame, const Sunlight& sunlight) {
    return environmentLight(frame, sunlight, skySource(frame));
}

/// Filters a cube that has a full chain of mips into the mips of another, for rising roughness.
void prefilterSpecular(Graph& graph, std::string_view pass, const Image& radiance, const Image& specular,
                       bool needed = true);

/// What the sky looks like, for shaders that include sky.glsl.
struct Sky {
    Sky(const Frame& frame, const Sunlight& sunlight, const SkySource& source);

    /// For sky_in_view.glsl: only the mip that suits the view, so that a lookup is bilinear.
    Sky seenBy(const View& view) const;
    void bind(Pass& pass) const;

    std::optional<Image> image;
    Buffer constants;
    uint kind;
    float intensity;
};

}  // namespace farframe::render
