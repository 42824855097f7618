#pragma once

#include "render/passes/lights/lamps/params.h"
#include "render/passes/view.h"
#include "render/scene/punctual_light.h"

namespace farframe::render {

/// 1 for a spot light whose cone fits one picture, and 6 for any other light.
uint shadowFaceCount(const PunctualLight& light);

/// How the light projects onto layers of `size` texels a side, from `firstLayer` on.
LightShadow shadowLayers(const PunctualLight& light, uint firstLayer, uint size, const Bounds& sceneBounds);

/// The camera of one face. localShadow in local_lights.glsl mirrors it.
ViewSetup shadowFaceView(const PunctualLight& light, const LightShadow& layers, uint face, uint size);

/// A bit for each face that may reach into the volume within `planes`.
uint shadowFacesReaching(const PunctualLight& light, const LightShadow& layers, std::span<const vec4> planes);

/// A bit for each face that may see some of the box.
uint shadowFacesSeeing(const PunctualLight& light, const LightShadow& layers, const Bounds& box);

}  // namespace farframe::render
