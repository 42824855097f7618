#include "render/pipelines/pipelines.h"

#include <array>

namespace farframe::render {

std::span<const Pipeline> pipelines() {
    static const std::array all{kClusteredPipeline, kClassicPipeline, kForwardPipeline};
    return all;
}

}  // namespace farframe::render
