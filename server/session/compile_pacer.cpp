#include "server/session/compile_pacer.h"

#include <algorithm>

#include "render/base/error.h"

namespace farframe::server {
namespace {

/// Shaders differ tenfold in cost, so a large batch could take far longer than was meant.
constexpr double kLargestBatch = 12;

}  // namespace

bool CompilePacer::advance(render::Renderer& renderer, const render::FrameRequest& request) {
    const Time start = currentTime();
    try {
        const render::CompiledShaders compiled = renderer.compileAhead(request, batch_);
        if (compiled.count < batch_) return false;
        batch_ = nextBatch(compiled, currentTime() - start);
        return true;
    } catch (const render::Error& error) {
        if (error.kind() != render::ErrorKind::outOfMemory) throw;
        return false;  // the frame itself may yet fit, since it takes the place of the last one
    }
}

uint32_t CompilePacer::nextBatch(const render::CompiledShaders& last, Seconds elapsed) {
    const Seconds own(std::max(last.milliseconds, 1e-3F) / 1000);
    return static_cast<uint32_t>(std::clamp((elapsed - own) / (own / last.count), 1.0, kLargestBatch));
}

}  // namespace farframe::server
