#pragma once

#include "render/gpu/image.h"
#include "render/scene/environment.h"

namespace farframe::render {

/// An equirectangular image on the device, with mips.
class GpuEnvironment {
public:
    GpuEnvironment(std::shared_ptr<gpu::Device> device, const Environment& environment);

    const std::shared_ptr<const gpu::Image>& image() const { return image_; }
    /// What its texels must be multiplied by: a sun in the image can be too bright for half floats.
    float scale() const { return scale_; }

private:
    std::shared_ptr<const gpu::Image> image_;
    float scale_ = 1;
};

}  // namespace farframe::render
