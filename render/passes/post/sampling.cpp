#include "render/passes/post/sampling.h"

namespace farframe::render {
namespace {

const Setting<Antialiasing> kAntialiasing{
    "antialiasing",
    Antialiasing::taa,
    {"none", "fxaa", "taa"},
    "Smooths edges: from one frame's contrast (FXAA), or by gathering samples over frames (TAA)."};

}  // namespace

Antialiasing antialiasing(const Frame& frame) {
    return frame.settings[kAntialiasing];
}

}  // namespace farframe::render
