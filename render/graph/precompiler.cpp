#include "render/graph/precompiler.h"

#include "render/graph/executor.h"
#include "render/graph/recorder.h"

namespace farframe::render {

bool Precompiler::compileOne(const std::shared_ptr<gpu::Device>& device, const Graph& graph) {
    const Plan plan = makePlan(graph);
    Executor scratch(device);
    decltype(readySteps_) seenSteps;
    for (size_t index = 0; index < plan.runs.size(); ++index) {
        const Step& step = graph.steps()[index];
        if (!plan.runs[index] || step.program == nullptr) continue;
        const std::pair kind(step.pass, pipelineKeyOf(step));
        if (++seenSteps[kind] <= readySteps_[kind]) continue;
        const DryRun run = scratch.runDry(graph, planOneStep(graph, plan, index));
        if (!run.lacksMore) ++readySteps_[kind];
        if (run.compiled) return true;
    }
    return false;
}

}  // namespace farframe::render
