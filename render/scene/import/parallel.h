#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "render/base/progress.h"

namespace farframe::render::gltf {

/// Runs `job` for each index below `count` on a few threads. Only the calling thread reports progress.
/// The first exception stops further jobs and is rethrown.
void runInParallel(std::string_view stage, size_t count, const Progress& progress,
                   const std::function<void(size_t)>& job);

}  // namespace farframe::render::gltf
