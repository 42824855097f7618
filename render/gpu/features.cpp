#include "render/gpu/features.h"

#include <algorithm>
#include <string_view>
#include <utility>

namespace farframe::render::gpu {
namespace {

std::vector<std::pair<const char*, VkBool32*>> requiredFeatures(Features& features) {
    VkPhysicalDeviceFeatures& core = features.core.features;
    return {{"depthClamp", &core.depthClamp},
            {"drawIndirectFirstInstance", &core.drawIndirectFirstInstance},
            {"dualSrcBlend", &core.dualSrcBlend},
            {"fragmentStoresAndAtomics", &core.fragmentStoresAndAtomics},
            {"imageCubeArray", &core.imageCubeArray},
            {"independentBlend", &core.independentBlend},
            {"multiDrawIndirect", &core.multiDrawIndirect},
            {"occlusionQueryPrecise", &core.occlusionQueryPrecise},
            {"shaderClipDistance", &core.shaderClipDistance},
            {"shaderStorageImageExtendedFormats", &core.shaderStorageImageExtendedFormats},
            {"shaderStorageImageWriteWithoutFormat", &core.shaderStorageImageWriteWithoutFormat},
            {"drawIndirectCount", &features.v12.drawIndirectCount},
            {"scalarBlockLayout", &features.v12.scalarBlockLayout},
            {"dynamicRendering", &features.v13.dynamicRendering},
            {"maintenance4", &features.v13.maintenance4},
            {"synchronization2", &features.v13.synchronization2}};
}

bool hasExtension(VkPhysicalDevice device, std::string_view name) {
    uint32_t count = 0;
    vkEnumerateDeviceExtensionProperties(device, nullptr, &count, nullptr);
    std::vector<VkExtensionProperties> extensions(count);
    vkEnumerateDeviceExtensionProperties(device, nullptr, &count, extensions.data());
    return std::ranges::any_of(extensions, [&](const auto& extension) { return name == extension.extensionName; });
}

}  // namespace

const char* missingFeature(VkPhysicalDevice device) {
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(device, &properties);
    if (properties.apiVersion < VK_API_VERSION_1_3) return "Vulkan 1.3";

    Features supported(device);
    for (const auto& [name, present] : requiredFeatures(supported)) {
        if (*present == VK_FALSE) return name;
    }
    VkFormatProperties depth;
    vkGetPhysicalDeviceFormatProperties(device, VK_FORMAT_D32_SFLOAT_S8_UINT, &depth);
    if ((depth.optimalTilingFeatures & VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT) == 0)
        return "D32_SFLOAT_S8_UINT";
    return nullptr;
}

std::vector<const char*> enableFeatures(VkPhysicalDevice device, Features& enabled) {
    for (const auto& [name, flag] : requiredFeatures(enabled)) *flag = VK_TRUE;
    const Features supported(device);
    for (const auto feature :
         {&VkPhysicalDeviceFeatures::depthBounds, &VkPhysicalDeviceFeatures::samplerAnisotropy,
          &VkPhysicalDeviceFeatures::textureCompressionBC, &VkPhysicalDeviceFeatures::largePoints}) {
        enabled.core.features.*feature = supported.core.features.*feature;
    }

    const char* fetchExtension = VK_EXT_RASTERIZATION_ORDER_ATTACHMENT_ACCESS_EXTENSION_NAME;
    if (!hasExtension(device, fetchExtension)) return {};
    VkPhysicalDeviceFeatures2 query{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &enabled.fetch};
    vkGetPhysicalDeviceFeatures2(device, &query);
    enabled.v13.pNext = &enabled.fetch;
    return {fetchExtension};
}

}  // namespace farframe::render::gpu
