#pragma once

#include <string>

#include "render/gpu/device_info.h"
#include "render/gpu/handle.h"

namespace farframe::render::gpu {

/// The Vulkan instance, and the choice among its devices.
class Instance {
public:
    explicit Instance(bool validation);
    ~Instance();
    Instance(const Instance&) = delete;
    Instance& operator=(const Instance&) = delete;

    /// See DeviceOptions::selector.
    VkPhysicalDevice choose(const std::string& selector) const;

private:
    VkInstance instance_ = VK_NULL_HANDLE;
    VkDebugUtilsMessengerEXT messenger_ = VK_NULL_HANDLE;
};

DeviceInfo describe(VkPhysicalDevice device);

}  // namespace farframe::render::gpu
