#pragma once

#include "render/gpu/descriptors.h"
#include "render/gpu/uploader.h"
#include "render/scene/gpu/material_traits.h"
#include "render/scene/gpu/types.h"

namespace farframe::render {

/// Reading one mip in place of two halves the cost of a texture on a CPU device.
enum class MipFilter { asAuthored, nearest };

using GpuTextures = std::vector<std::shared_ptr<const gpu::Image>>;

GpuTextures uploadTextures(const Scene& scene, gpu::Uploader& uploader);

/// Textures, constants and descriptor sets. Sets rather than bindless arrays, which not every device has.
class GpuMaterials {
public:
    /// `textures` are the scene's. `editable` materials get batches of their own.
    GpuMaterials(const std::shared_ptr<gpu::Device>& device, const Scene& scene, const Editable& editable,
                 GpuTextures textures, gpu::Uploader& uploader);

    const MaterialTraits& traits(uint material) const { return traits_[material]; }
    /// MaterialConstants by material, at rest.
    const std::shared_ptr<const gpu::Buffer>& table() const { return table_; }
    /// Its textures, and its leader's constants.
    VkDescriptorSet set(uint material, MipFilter filter = MipFilter::asAuthored) const {
        return sets_[traits_[material].leader][static_cast<size_t>(filter)];
    }
    const GpuTextures& textures() const { return textures_; }
    uint64_t bytes() const;

private:
    std::vector<MaterialTraits> traits_;
    GpuTextures textures_;
    std::shared_ptr<const gpu::Image> white_;  // fills unused slots
    std::shared_ptr<const gpu::Buffer> table_;
    gpu::DescriptorPool pool_;
    std::vector<std::array<VkDescriptorSet, 2>> sets_;  // by material, then by MipFilter; only leaders have any
};

/// The row of GpuMaterials::table for material `index`, were it `material`.
MaterialConstants constantsOf(const Material& material, uint index);

}  // namespace farframe::render
