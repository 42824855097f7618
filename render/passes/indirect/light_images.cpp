#include "render/passes/indirect/light_images.h"

#include <fmt/core.h>

namespace farframe::render {

LightImages declareLightImages(const Frame& frame, std::string_view kind, std::string_view sources) {
    return {frame.image(fmt::format("{}_diffuse", kind), Format::rgba16f,
                        {fmt::format("Diffuse light from {}, before it is multiplied by the base colour.", sources),
                         {radianceField()}}),
            frame.image(fmt::format("{}_specular", kind), Format::rgba16f,
                        {fmt::format("Reflections of {}.", sources), {radianceField()}})};
}

}  // namespace farframe::render
