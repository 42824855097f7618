#pragma once

#include <map>

#include "render/gpu/pipeline.h"
#include "render/graph/graph.h"

namespace farframe::render {

/// Compiles the pipelines of one scene's graphs ahead of their first use, one at a time.
class Precompiler {
public:
    /// False if the device lacked none.
    bool compileOne(const std::shared_ptr<gpu::Device>& device, const Graph& graph);

private:
    /// By pass and declared key: how many of its first steps lack nothing. Each may draw other batches of the scene.
    std::map<std::pair<std::string, gpu::PipelineKey>, uint> readySteps_;
};

}  // namespace farframe::render
