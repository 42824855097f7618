#pragma once

#include "render/scene/scene.h"

namespace farframe::test {

/// Throws std::logic_error, naming the promise, unless the scene keeps all that render/scene's headers make.
void checkInvariants(const render::Scene& scene);

}  // namespace farframe::test
