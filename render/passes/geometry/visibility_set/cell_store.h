#pragma once

#include <deque>
#include <future>
#include <mutex>

#include "render/passes/geometry/visibility_set/cell_tracing.h"

namespace farframe::render {

struct TracedCell {
    ivec3 cell{0};
    std::shared_ptr<const Blockers> blockers;
    std::shared_ptr<const gpu::Buffer> flags;  // a word for each instance
    uint hidden = 0;                           // how many of them are 0
};

/// One layout's cells, which it traces in the background and keeps for all sessions.
class CellStore {
public:
    CellStore(std::shared_ptr<gpu::Device> device, const SceneLayout& layout)
        : device_(std::move(device)), layout_(layout), grid_(layout) {}
    ~CellStore() { stop_.request_stop(); }
    CellStore(const CellStore&) = delete;
    CellStore& operator=(const CellStore&) = delete;

    const CellGrid& grid() const { return grid_; }

    /// Null if the cell is not ready. Its tracing then begins, unless another's is under way.
    std::shared_ptr<const TracedCell> poll(ivec3 cell);
    std::shared_ptr<const TracedCell> await(ivec3 cell);

private:
    struct Entry {
        ivec3 cell;
        std::shared_future<std::shared_ptr<const TracedCell>> traced;

        bool isReady() const { return traced.wait_for(std::chrono::seconds(0)) == std::future_status::ready; }
    };

    std::optional<Entry> findOrBegin(ivec3 cell, bool evenIfBusy);
    std::shared_ptr<const TracedCell> trace(ivec3 cell);

    std::shared_ptr<gpu::Device> device_;
    const SceneLayout& layout_;
    CellGrid grid_;
    std::stop_source stop_;
    std::mutex blockersMutex_;
    std::shared_ptr<const Blockers> blockers_;
    std::mutex entriesMutex_;
    std::deque<Entry> entries_;  // the latest last. They go first, and wait for their threads as they do.
};

}  // namespace farframe::render
