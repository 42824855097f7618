#include "render/passes/tonemap/tonemap.h"

#include "render/passes/tonemap/shaders.h"

namespace farframe::render {
namespace {

enum class ToneCurve { neutral, none };

const Setting<ToneCurve> kToneCurve{"tonemap.curve",
                                    ToneCurve::neutral,
                                    {"neutral", "none"},
                                    "How radiance is fitted to the display: Khronos PBR Neutral, or plain clipping."};

}  // namespace

void tonemap(const Frame& frame, const Image& hdr, const Image& picture) {
    frame.graph.pass("tonemap", shaders::tonemap)
        .about("Fits radiance to the display.")
        .read("hdr", hdr)
        .write("picture", picture)
        .constant("kNeutral", frame.settings[kToneCurve] == ToneCurve::neutral)
        .dispatch();
}

}  // namespace farframe::render
