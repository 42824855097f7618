#include "render/passes/shading/background.h"

namespace farframe::render {
namespace {

const Setting<Background> kBackground{
    "background",
    Background::sky,
    {"sky", "transparent", "color"},
    "What shows where nothing is. Transparent adds the buffer `cutout`, and shows the colour in `final`."};
const Setting<vec3> kBackgroundColor{
    "background.color", vec3(0.913F), {0, 1}, "A background's colour. Exposure and the tone curve leave it as it is."};

}  // namespace

Background background(const Frame& frame) {
    return frame.settings[kBackground];
}

vec3 backgroundColor(const Frame& frame) {
    return frame.settings[kBackgroundColor];
}

}  // namespace farframe::render
