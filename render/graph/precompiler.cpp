#include "render/graph/precompiler.h"

#include <chrono>

#include "render/graph/executor.h"
#include "render/graph/recorder.h"

namespace farframe::render {

CompiledShaders Precompiler::compile(const std::shared_ptr<gpu::Device>& device, const Graph& graph, uint most) {
    const auto start = std::chrono::steady_clock::now();
    const Plan plan = makePlan(graph);
    Executor scratch(device);
    CompiledShaders compiled;
    decltype(readySteps_) seenSteps;
    for (size_t index = 0; index < plan.runs.size() && compiled.count < most; ++index) {
        const Step& step = graph.steps()[index];
        if (!plan.runs[index] || step.program == nullptr) continue;
        const std::pair kind(step.pass, pipelineKeyOf(step, *device));
        const uint place = seenSteps[kind]++;
        while (readySteps_[kind] <= place && compiled.count < most) {
            const DryRun run = scratch.runDry(graph, planOneStep(graph, plan, index));
            if (run.compiled) ++compiled.count;
            if (!run.lacksMore) ++readySteps_[kind];
        }
    }
    compiled.milliseconds = std::chrono::duration<float, std::milli>(std::chrono::steady_clock::now() - start).count();
    compiled.milliseconds += scratch.finishDryRuns();
    return compiled;
}

}  // namespace farframe::render
