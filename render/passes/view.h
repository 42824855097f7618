#pragma once

#include "render/graph/graph.h"
#include "render/shaders/view_constants.h"

namespace farframe::render {

struct ViewSetup {
    dmat4 viewFromWorld{1};  // from the device's world space
    dmat4 clipFromView{1};   // reversed depth
    uvec2 size{1};
    std::optional<dmat4> previousClipFromWorld;  // unset: it has not moved
    vec2 jitter{0};
    float textureLodBias = 0;
    uint frameIndex = 0;
    float emissionScale = 1;
    std::optional<dvec4> cutPlane;
};

/// A camera for passes to draw with: the session's, or a light's or a probe's. See view.glsl.
struct View : ViewConstants {
    View(Graph& graph, const ViewSetup& setup);

    uvec2 extent() const { return setup.size; }
    void bind(Pass& pass) const { pass.read("View", constants); }

    ViewSetup setup;
    Buffer constants;
};

/// The rotation into the view for one face of a cube map. A cube map is seen from inside, so these mirror the
/// world: draw with DrawStyle::mirroredView.
dmat4 cubeFaceFromWorld(uint face);

/// Square pixels, reversed depth, no far plane.
dmat4 perspective(double verticalFovRadians, double aspect, double nearPlane);

}  // namespace farframe::render
