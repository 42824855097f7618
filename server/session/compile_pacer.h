#pragma once

#include "render/renderer.h"
#include "server/base/clock.h"

namespace farframe::server {

/// Compiles a frame's shaders ahead of it, in batches that other frames can come between. A batch is one shader, or on
/// a busy device as many as take the time that the last batch had to wait.
class CompilePacer {
public:
    /// False once nothing is left to compile ahead.
    bool advance(render::Renderer& renderer, const render::FrameRequest& request);

    static uint32_t nextBatch(const render::CompiledShaders& last, Seconds elapsed);

private:
    uint32_t batch_ = 1;
};

}  // namespace farframe::server
