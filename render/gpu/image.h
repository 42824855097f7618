#pragma once

#include <tuple>

#include "render/gpu/device.h"
#include "render/gpu/image_desc.h"
#include "render/gpu/memory.h"

namespace farframe::render::gpu {

class Image {
public:
    Image(std::shared_ptr<Device> device, const ImageDesc& desc, VkImageUsageFlags usage);

    VkImage handle() const { return *image_; }
    const ImageDesc& desc() const { return desc_; }
    uint64_t bytes() const { return allocation_->size; }
    Subresources whole() const { return {0, desc_.mips, 0, desc_.arrayLayers()}; }
    VkImageSubresourceRange range(const Subresources& part) const;

    /// Made on first use, and kept as long as the image. Any thread may ask.
    VkImageView view(VkImageViewType type, const Subresources& part, VkImageAspectFlags aspects) const;

private:
    using ViewKey = std::tuple<VkImageViewType, Subresources, VkImageAspectFlags>;

    std::shared_ptr<Device> device_;
    ImageDesc desc_;
    std::shared_ptr<const Allocation> allocation_;
    Handle<VkImage, vkDestroyImage> image_;
    mutable std::mutex viewMutex_;
    mutable std::map<ViewKey, Handle<VkImageView, vkDestroyImageView>> views_;
};

}  // namespace farframe::render::gpu
