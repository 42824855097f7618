#include "render/passes/lighting/subsurface.h"

namespace farframe::render {

Image subsurface(const Frame& /*frame*/, const GBuffer& /*gbuffer*/, const Image& /*depth*/, const Image& diffuse) {
    return diffuse;
}

}  // namespace farframe::render
