#pragma once

#include <variant>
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
    using Content = std::variant<VkDescriptorImageInfo, VkDescriptorBufferInfo>;

    explicit DescriptorWriter(size_t expected = 0);

    void add(uint32_t binding, VkDescriptorType type, const Content& content);
    void write(VkDevice device, VkDescriptorSet set);

private:
    std::vector<VkWriteDescriptorSet> writes_;
    std::vector<Content> contents_;
};

}  // namespace farframe::render::gpu
