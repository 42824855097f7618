#pragma once

#include "render/passes/indirect/probes/light/probes.h"

namespace farframe::render {

/// Looks around from the camera with a few rays on the host, and changes the light of a view that is shut in.
///
/// - Where nothing of the sky shows from anywhere in view, the suns go out. Any shadow map needs a bias, which would
///   let them in along the edges of thin walls.
/// - Where almost none does, and neither the scene nor the session gives any light, an even fill takes the probes'
///   place.
void adaptToEnclosure(const Frame& frame, Sunlight& sunlight, Probes& probes);

}  // namespace farframe::render
