#include "render/passes/survey/upright.h"

#include "render/settings/setting.h"

namespace farframe::render {
namespace {

enum class UpAxis { y, z };

const Setting<UpAxis> kUpAxis{"up_axis",
                              UpAxis::y,
                              {"y", "z"},
                              "Which of the scene's axes is up for light, sky, ground and camera. Coordinates stay "
                              "as they are."};

}  // namespace

dmat3 uprightFromWorld(const Settings& settings) {
    return settings[kUpAxis] == UpAxis::y ? dmat3(1) : dmat3(1, 0, 0, 0, 0, -1, 0, 1, 0);
}

}  // namespace farframe::render
