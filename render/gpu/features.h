#pragma once

#include <vulkan/vulkan.h>

#include <vector>

namespace farframe::render::gpu {

/// A linked chain of feature structures.
struct Features {
    /// All off.
    Features() = default;
    /// What `device` supports.
    explicit Features(VkPhysicalDevice device) { vkGetPhysicalDeviceFeatures2(device, &core); }
    Features(const Features&) = delete;
    Features& operator=(const Features&) = delete;

    /// In the chain only after enableFeatures has found it.
    VkPhysicalDeviceRasterizationOrderAttachmentAccessFeaturesEXT fetch{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_RASTERIZATION_ORDER_ATTACHMENT_ACCESS_FEATURES_EXT};
    VkPhysicalDeviceVulkan13Features v13{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES};
    VkPhysicalDeviceVulkan12Features v12{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES, .pNext = &v13};
    VkPhysicalDeviceFeatures2 core{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &v12};
};

/// The first thing that the renderer needs and `device` lacks, or null.
const char* missingFeature(VkPhysicalDevice device);

/// Turns on in `enabled` what the renderer needs, and the optional features that `device` has. Gives the
/// extensions that they take.
std::vector<const char*> enableFeatures(VkPhysicalDevice device, Features& enabled);

}  // namespace farframe::render::gpu
