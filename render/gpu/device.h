#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "render/gpu/format.h"
#include "render/gpu/instance.h"
#include "render/gpu/sampler.h"

namespace farframe::render::gpu {

class Allocator;
class PipelineCache;

/// What passes may choose their methods by.
struct Capabilities {
    bool isCpu = false;
    bool depthBounds = false;
    bool framebufferFetch = false;  // VK_EXT_rasterization_order_attachment_access
};

/// One logical device with one queue. Whatever is made from it holds a share of it.
class Device {
public:
    explicit Device(const DeviceOptions& options);
    ~Device();
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;

    VkDevice handle() const { return device_.get(); }
    const DeviceInfo& info() const { return info_; }
    const Capabilities& capabilities() const { return capabilities_; }
    const VkPhysicalDeviceLimits& limits() const { return limits_; }
    uint32_t queueFamily() const { return queueFamily_; }
    uint64_t timestampMask() const { return timestampMask_; }
    VkImageUsageFlags supportedUsage(Format format) const;

    Allocator& allocator() const { return *allocator_; }
    PipelineCache& pipelines() const { return *pipelines_; }
    VkSampler sampler(const Sampler& sampler);

    void submit(VkCommandBuffer commands, VkFence fence);

private:
    struct Destroy {
        void operator()(VkDevice device) const { vkDestroyDevice(device, nullptr); }
    };

    void findQueueFamily();

    Instance instance_;
    VkPhysicalDevice physical_;
    DeviceInfo info_;
    Capabilities capabilities_;
    VkPhysicalDeviceLimits limits_{};
    float anisotropy_ = 1;
    uint32_t queueFamily_ = 0;
    uint64_t timestampMask_ = 0;
    std::unique_ptr<VkDevice_T, Destroy> device_;

    std::mutex queueMutex_;
    VkQueue queue_ = VK_NULL_HANDLE;
    std::mutex samplerMutex_;
    std::map<Sampler, Handle<VkSampler, vkDestroySampler>> samplers_;
    std::unique_ptr<Allocator> allocator_;
    std::unique_ptr<PipelineCache> pipelines_;
};

}  // namespace farframe::render::gpu
