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

Image tonemap(const Frame& frame, const Image& hdr) {
    const Image picture = frame.graph.image(
        "final", {Format::rgba8, frame.outputSize},
        {"The displayed picture.", {{.name = "color", .components = 3, .encoding = Encoding::displayed}}});
    frame.graph.pass("tonemap", shaders::tonemap)
        .about("Fits radiance to the display.")
        .read("hdr", hdr)
        .write("picture", picture)
        .constant("kNeutral", frame.settings[kToneCurve] == ToneCurve::neutral)
        .dispatch();
    return picture;
}

}  // namespace farframe::render
