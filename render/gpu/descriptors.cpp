#include "render/gpu/descriptors.h"

#include <array>

namespace farframe::render::gpu {
namespace {

constexpr uint32_t kSetsPerPool = 64;

// Enough for every set to be as large as any that a device must accept, so a pool only runs out of sets.
constexpr std::array kPoolSizes{VkDescriptorPoolSize{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 12 * kSetsPerPool},
                                VkDescriptorPoolSize{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 16 * kSetsPerPool},
                                VkDescriptorPoolSize{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 32 * kSetsPerPool},
                                VkDescriptorPoolSize{VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, 8 * kSetsPerPool},
                                VkDescriptorPoolSize{VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT, kSetsPerPool}};

}  // namespace

VkDescriptorSet DescriptorPool::allocate(VkDescriptorSetLayout layout) {
    const size_t pool = allocatedSets_ / kSetsPerPool;
    if (pool == pools_.size()) {
        pools_.emplace_back(device_->handle(), vkCreateDescriptorPool,
                            VkDescriptorPoolCreateInfo{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                                       .maxSets = kSetsPerPool,
                                                       .poolSizeCount = kPoolSizes.size(),
                                                       .pPoolSizes = kPoolSizes.data()});
    }
    const VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                           .descriptorPool = *pools_[pool],
                                           .descriptorSetCount = 1,
                                           .pSetLayouts = &layout};
    VkDescriptorSet set = VK_NULL_HANDLE;
    check(vkAllocateDescriptorSets(device_->handle(), &info, &set), "allocating descriptors");
    ++allocatedSets_;
    return set;
}

void DescriptorPool::reset() {
    for (const auto& pool : pools_) vkResetDescriptorPool(device_->handle(), *pool, 0);
    allocatedSets_ = 0;
}

VkWriteDescriptorSet& DescriptorWriter::append(uint32_t binding, VkDescriptorType type) {
    writes_.push_back({.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                       .dstBinding = binding,
                       .descriptorCount = 1,
                       .descriptorType = type});
    return writes_.back();
}

void DescriptorWriter::add(uint32_t binding, VkDescriptorType type, const VkDescriptorImageInfo& image) {
    append(binding, type).pImageInfo = &images_.emplace_back(image);
}

void DescriptorWriter::add(uint32_t binding, VkDescriptorType type, const VkDescriptorBufferInfo& buffer) {
    append(binding, type).pBufferInfo = &buffers_.emplace_back(buffer);
}

void DescriptorWriter::write(VkDevice device, VkDescriptorSet set) {
    for (VkWriteDescriptorSet& write : writes_) write.dstSet = set;
    vkUpdateDescriptorSets(device, writes_.size(), writes_.data(), 0, nullptr);
}

}  // namespace farframe::render::gpu
