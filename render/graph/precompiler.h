#pragma once

#include <map>

#include "render/gpu/pipeline.h"
#include "render/graph/compiled_shaders.h"
#include "render/graph/graph.h"

namespace farframe::render {

/// Compiles the pipelines of one scene's graphs ahead of their first use, a few at a time.
class Precompiler {
public:
    /// Gives fewer than `most` only if the device lacks no more.
    CompiledShaders compile(const std::shared_ptr<gpu::Device>& device, const Graph& graph, uint most);

private:
    /// By pass and declared key: how many of its first steps lack nothing. Each may draw other batches of the scene.
    std::map<std::pair<std::string, gpu::PipelineKey>, uint> readySteps_;
};

}  // namespace farframe::render
