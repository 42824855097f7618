#pragma once

#include <deque>
#include <vector>

#include "render/gpu/device.h"

namespace farframe::render::gpu {

/// Hands out descriptor sets, and grows as needed.
class DescriptorPool {
public:
    explicit DescriptorPool(std::shared_ptr<Device> device) : device_(std::move(device)) {}

    VkDescriptorSet allocate(VkDescriptorSetLayout layout);
    /// Takes all sets back.
    void reset();

private:
    std::shared_ptr<Device> device_;
    std::vector<Handle<VkDescriptorPool, vkDestroyDescriptorPool>> pools_;
    size_t allocatedSets_ = 0;
};

/// Collects the contents of one set.
class DescriptorWriter {
public:
    void add(uint32_t binding, VkDescriptorType type, const VkDescriptorImageInfo& image);
    void add(uint32_t binding, VkDescriptorType type, const VkDescriptorBufferInfo& buffer);
    void write(VkDevice device, VkDescriptorSet set);

private:
    VkWriteDescriptorSet& append(uint32_t binding, VkDescriptorType type);

    std::vector<VkWriteDescriptorSet> writes_;
    std::deque<VkDescriptorImageInfo> images_;  // deques, as the writes point into them
    std::deque<VkDescriptorBufferInfo> buffers_;
};

}  // namespace farframe::render::gpu
