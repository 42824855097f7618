#include "render/passes/geometry/visibility_set/cell_store.h"

#include <algorithm>

#include "render/gpu/uploader.h"
#include "render/scene/gpu/kept.h"

namespace farframe::render {
namespace {

constexpr size_t kMostCellsKept = 1024;
constexpr size_t kMostCellFlagsKept = size_t{8} << 20;

}  // namespace

std::shared_ptr<const TracedCell> CellStore::poll(ivec3 cell) {
    const std::optional<Entry> entry = findOrBegin(cell, false);
    return entry && entry->isReady() ? entry->traced.get() : nullptr;
}

std::shared_ptr<const TracedCell> CellStore::await(ivec3 cell) {
    return findOrBegin(cell, true)->traced.get();
}

std::optional<CellStore::Entry> CellStore::findOrBegin(ivec3 cell, bool evenIfBusy) {
    const std::scoped_lock lock(entriesMutex_);
    if (const auto known = std::ranges::find(entries_, cell, &Entry::cell); known != entries_.end()) return *known;
    if (!evenIfBusy && !entries_.empty() && !entries_.back().isReady()) return std::nullopt;

    const size_t room = std::clamp<size_t>(kMostCellFlagsKept / layout_.instances.size(), 4, kMostCellsKept);
    while (entries_.size() >= room && entries_.front().isReady()) entries_.pop_front();
    return entries_.emplace_back(Entry{cell, std::async(std::launch::async, [this, cell] { return trace(cell); })});
}

std::shared_ptr<const TracedCell> CellStore::trace(ivec3 cell) {
    {
        const std::scoped_lock lock(blockersMutex_);
        if (!blockers_) blockers_ = std::make_shared<Blockers>(layout_, grid_);
    }
    const auto traceAnew = [&]() -> std::optional<Array<uint8_t>> {
        const std::vector<uint> words = traceCell(layout_, grid_, *blockers_, cell, stop_.get_token());
        if (stop_.stop_requested()) return std::nullopt;
        return Array<uint8_t>(words.begin(), words.end());
    };
    const auto seen =
        keptOrMade<Array<uint8_t>>(layout_, fmt::format("cell {} {} {}", cell.x, cell.y, cell.z), traceAnew);
    if (!seen) return nullptr;
    const std::vector<uint> flags(seen->begin(), seen->end());
    gpu::Uploader uploader(device_);
    TracedCell traced{cell, blockers_, uploader.buffer(flags), static_cast<uint>(std::ranges::count(flags, 0U))};
    uploader.finish();
    return std::make_shared<TracedCell>(std::move(traced));
}

}  // namespace farframe::render
