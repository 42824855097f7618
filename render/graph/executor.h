#pragma once

#include <deque>
#include <memory>

#include "render/graph/dry_run.h"
#include "render/graph/resource_pool.h"

namespace farframe::render {

struct GraphResult {
    FrameReport report;
    std::map<std::string, float> passMilliseconds;  // of the passes that ran
};

/// Waits for a submitted graph. Any thread may call it.
using PendingGraph = std::function<GraphResult()>;

/// Runs one session's graphs on a device, two at a time.
class Executor {
public:
    explicit Executor(std::shared_ptr<gpu::Device> device);
    ~Executor();

    /// Waits until at most one graph is in flight. Call it before declaring a frame: Graph::arrived relies on it.
    void waitForTurn();
    /// If this throws, the content of persistent resources is lost.
    PendingGraph submit(Graph& graph);
    /// It takes the place of persistent resources, so give it an executor of its own.
    DryRun runDry(const Graph& graph, const Plan& plan);
    /// Waits for them, and gives their milliseconds on the device.
    float finishDryRuns();

    uint64_t deviceBytes() const { return pool_.bytes(); }

private:
    struct Submission;
    struct Spares;

    std::shared_ptr<Submission> takeSubmission();
    /// Gives the backings, by resource.
    std::vector<Backing> run(const Graph& graph, const Plan& plan, Submission& submission, DryRun* dryRun);

    std::shared_ptr<gpu::Device> device_;
    ResourcePool pool_;
    std::shared_ptr<Spares> spares_;
    std::deque<std::shared_ptr<Submission>> inFlight_;
};

}  // namespace farframe::render
