#pragma once

#include "render/scene/punctual_light.h"
#include "render/scene/scene.h"

namespace farframe::render {

/// A point or spot light, whose node's +Z axis is `backward`.
PunctualLight placeLamp(const Light& light, vec3 position, dvec3 backward, float range);

/// The irradiance on a patch of surface for each unit of the lamp's intensity: incidentLight of punctual_light.glsl,
/// times the cosine. Right under a lamp, the light at the centre is far more than the mean, so the patch has a width.
float lampFalloff(const PunctualLight& light, vec3 position, vec3 normal, float width);

}  // namespace farframe::render
