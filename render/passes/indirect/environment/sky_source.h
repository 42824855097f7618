#pragma once

#include <memory>

#include "render/passes/indirect/environment/params.h"

namespace farframe::render {

class GpuEnvironment;

/// All that decides what the sky looks like, apart from the sun.
struct SkySource {
    std::shared_ptr<const GpuEnvironment> image;  // null: a generated one
    uint kind = kDaySky;                          // see params.h
    mat3 skyFromWorld{1};                         // the sky's top is at +Y
    float scale = 1;                              // the radiance that a texel of 1 stands for

    bool operator==(const SkySource&) const = default;
};

}  // namespace farframe::render
