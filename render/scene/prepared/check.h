#pragma once

#include "render/scene/environment.h"
#include "render/scene/scene.h"

namespace farframe::render {

/// Checks every size, index and limit that the host or the device relies on, and throws as readPrepared does. What
/// would only look wrong, such as a normal that is too long, is left to the importer.
void checkPrepared(const Scene& scene);
void checkPrepared(const Environment& environment);

}  // namespace farframe::render
