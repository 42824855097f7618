#include "render/passes/geometry/visibility_set/visibility_set.h"

#include <algorithm>

#include "render/passes/geometry/visibility_set/cell_store.h"

namespace farframe::render {
namespace {

const Setting<bool> kVisibilitySet{
    "culling.visibility_set", true,
    "In `forward`, skips static objects that no ray from the camera's cell of the scene has reached."};

// In cells: how far along its way a moving camera asks for the next cell.
constexpr float kCellLookahead = 0.7F;
// In cells. A near plane that is deeper cuts through walls that hide things from the whole cell.
constexpr float kDeepestNearPlane = 0.25F;

/// A live frame uses only cells that the frame before it had, so that repeating it gives the same picture.
struct SessionCells {
    std::vector<std::shared_ptr<const TracedCell>> ready;
    std::optional<vec3> lastEye;
};

std::shared_ptr<const TracedCell> liveCell(const Frame& frame, CellStore& store, vec3 eye) {
    auto& session = frame.graph.state<SessionCells>("visibility_set");
    const std::optional<ivec3> here = store.grid().cellAt(eye);
    const auto known =
        std::ranges::find(session.ready, here, [](const auto& traced) { return std::optional(traced->cell); });
    std::shared_ptr<const TracedCell> used = known != session.ready.end() ? *known : nullptr;
    if (here && !used) frame.graph.report().converged = false;
    if (frame.rehearsal) return used;

    const vec3 travel = eye - std::exchange(session.lastEye, eye).value_or(eye);
    const float distance = glm::length(travel);
    const vec3 ahead = distance > 0 ? eye + travel * (kCellLookahead / distance) : eye;
    session.ready.clear();
    for (const std::optional<ivec3>& cell : {here, store.grid().cellAt(ahead)}) {
        if (auto traced = cell ? store.poll(*cell) : nullptr) session.ready.push_back(std::move(traced));
    }
    return used;
}

std::shared_ptr<const TracedCell> cellToUse(const Frame& frame, const View& view) {
    const bool orthographic = view.setup.clipFromView[2][3] == 0;
    // Tracing takes longer than edits may last.
    if (orthographic || frame.scene.base || view.setup.cutPlane || frame.scene.bounds.empty()) return nullptr;
    auto& store = frame.scene.worker<CellStore>([&] { return CellStore(frame.device, frame.scene); });
    const vec4 depth = view.depthFromDevice;
    if ((depth.x + depth.y) / (depth.z + depth.w) > kDeepestNearPlane * store.grid().cellSize()) return nullptr;
    const vec3 eye = store.grid().toCells(vec3(glm::inverse(view.setup.viewFromWorld)[3]));
    std::shared_ptr<const TracedCell> traced;
    if (!frame.exact) {
        traced = liveCell(frame, store, eye);
    } else if (const std::optional<ivec3> cell = store.grid().cellAt(eye)) {
        traced = store.await(*cell);
    }
    return traced && !traced->blockers->enclose(eye) ? traced : nullptr;
}

}  // namespace

std::optional<Buffer> visibilitySet(const Frame& frame, const SceneBuffers& scene, const View& view) {
    if (!frame.settings[kVisibilitySet] || frame.scene.instances.empty()) return std::nullopt;
    Graph& graph = frame.graph;
    const Buffer flags = graph.table<uint>("visibility", scene.instances.rows,
                                           {"For each instance, 0 if it cannot be seen from the camera's cell.",
                                            {{.name = "flag", .encoding = Encoding::integer, .range = ValueRange{}}}});
    const std::shared_ptr<const TracedCell> traced = cellToUse(frame, view);
    graph.report().statistics["visibility_set.hidden"] = traced ? traced->hidden : 0;

    Pass pass = graph.pass("visibility_set");
    pass.about("Looks up which instances can be seen from the camera's cell, as traced on the host.");
    if (traced) {
        pass.copy(graph.input(traced->flags, sizeof(uint)).slice(0, flags.rows), flags);
    } else {
        pass.fill(flags, 1);
    }
    return flags;
}

}  // namespace farframe::render
