#include "render/gpu/image.h"

#include "render/base/error.h"

namespace farframe::render::gpu {

Image::Image(std::shared_ptr<Device> device, const ImageDesc& desc, VkImageUsageFlags usage)
    : device_(std::move(device)), desc_(desc) {
    const VkPhysicalDeviceLimits& limits = device_->limits();
    if (glm::max(desc.size.x, desc.size.y) > limits.maxImageDimension2D || desc.layers > limits.maxImageArrayLayers) {
        fail(ErrorKind::limitExceeded, "An image of {}x{}x{} is past this device's limit of {}x{}x{}; make it smaller.",
             desc.size.x, desc.size.y, desc.layers, limits.maxImageDimension2D, limits.maxImageDimension2D,
             limits.maxImageArrayLayers);
    }
    if ((device_->supportedUsage(desc.format) & usage) != usage) {
        fail(ErrorKind::unsupported, "This device cannot use VkFormat {} as the frame needs; choose another device.",
             static_cast<int>(desc.format));
    }
    const bool volume = desc.shape == Shape::volume;
    const VkImageCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = desc.shape == Shape::cube ? VkImageCreateFlags{VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT} : 0U,
        .imageType = volume ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D,
        .format = static_cast<VkFormat>(desc.format),
        .extent = {desc.size.x, desc.size.y, volume ? desc.layers : 1},
        .mipLevels = desc.mips,
        .arrayLayers = desc.arrayLayers(),
        .samples = static_cast<VkSampleCountFlagBits>(desc.samples),
        .usage = usage};
    image_ = {device_->handle(), vkCreateImage, info};
    VkMemoryRequirements requirements;
    vkGetImageMemoryRequirements(device_->handle(), handle(), &requirements);
    allocation_ = device_->allocator().allocate(requirements, MemoryUse::image);
    check(vkBindImageMemory(device_->handle(), handle(), allocation_->memory, allocation_->offset), "binding an image");
}

VkImageSubresourceRange Image::range(const Subresources& part) const {
    return {formatInfo(desc_.format).aspects, part.firstMip, part.mips, part.firstLayer, part.layers};
}

VkImageView Image::view(VkImageViewType type, const Subresources& part, VkImageAspectFlags aspects) const {
    const ViewKey key(type, part, aspects);
    const std::scoped_lock lock(viewMutex_);
    if (const auto known = views_.find(key); known != views_.end()) return *known->second;
    const VkImageViewCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = handle(),
        .viewType = type,
        .format = static_cast<VkFormat>(desc_.format),
        .subresourceRange = {aspects, part.firstMip, part.mips, part.firstLayer, part.layers}};
    return *views_.try_emplace(key, device_->handle(), vkCreateImageView, info).first->second;
}

}  // namespace farframe::render::gpu
