#pragma once

#include "render/base/progress.h"
#include "render/gpu/descriptors.h"
#include "render/gpu/uploader.h"
#include "render/scene/gpu/types.h"
#include "render/scene/scene.h"

namespace farframe::render {

/// Reading one mip in place of two halves the cost of a texture on a CPU device.
enum class MipFilter { asAuthored, nearest };

/// Textures, and descriptor sets for each material. Sets rather than bindless arrays, which not every device has.
class GpuMaterials {
public:
    GpuMaterials(const std::shared_ptr<gpu::Device>& device, const Scene& scene, gpu::Uploader& uploader,
                 const Progress& progress);

    VkDescriptorSet set(uint material, MipFilter filter = MipFilter::asAuthored) const {
        return sets_[material][static_cast<size_t>(filter)];
    }
    uint64_t bytes() const;

private:
    std::vector<std::shared_ptr<const gpu::Image>> textures_;  // the last fills unused slots
    std::shared_ptr<const gpu::Buffer> constants_;
    gpu::DescriptorPool pool_;
    std::vector<std::array<VkDescriptorSet, 2>> sets_;  // by material, then by MipFilter
};

/// A blended surface is drawn as opaque wherever its alpha is at least this. Many exporters mark every material
/// as blended; this way those still sort correctly, and have depth, normals and IDs.
constexpr float kOpaqueAlpha = 0.99F;

/// The bits of kFeatures that the material decides.
uint featuresOf(const Material& material);
/// Its bits of kLobes.
uint lobesOf(const Material& material);

}  // namespace farframe::render
