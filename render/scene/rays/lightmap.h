#pragma once

#include "render/scene/scene.h"

namespace farframe::render {

struct LightmapOptions {
    uvec2 size{0};
    vec3 sky{0};     // the radiance above the horizon
    vec3 ground{0};  // and below it
};

/// Bakes one lightmap for all surfaces whose material has the slot for it: indirect irradiance over pi, row by row.
/// They need a second UV set of about even density, with two texels between charts.
///
/// Light bounces between the lightmap's own texels (radiosity, Goral et al. 1984). Any other opaque thing that never
/// moves casts shadows, and is taken to be lit like the texel that sees it.
std::vector<vec3> bakeLightmap(Scene scene, const LightmapOptions& options);

}  // namespace farframe::render
