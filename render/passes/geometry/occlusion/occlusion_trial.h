#pragma once

#include "render/passes/geometry/instances/draw_arguments.h"

namespace farframe::render {

/// On a CPU device the occlusion test costs as much as thousands of triangles, and in an open view it hides fewer. So a
/// live view there tries it now and then, and in between moves without it unless it paid.
class OcclusionTrial {
public:
    /// It comes before the test, which changes the flags that `untested` reads.
    OcclusionTrial(const Frame& frame, const SceneBuffers& scene, DrawQuery untested);

    bool wantsTest() const { return wantsTest_; }
    void note(const DrawList& drawn) const;

private:
    Graph* graph_ = nullptr;  // null where the test always runs
    std::optional<Buffer> untestedCounts_;
    bool wantsTest_ = true;
};

}  // namespace farframe::render
