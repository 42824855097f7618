#pragma once

#include <optional>

#include "render/gpu/pipeline.h"

namespace farframe::render {

/// A step's run that does none of its work, and compiles the first of its pipelines that the device lacks.
struct DryRun {
    std::optional<gpu::PipelineKey> compiled;
    bool lacksMore = false;
};

}  // namespace farframe::render
