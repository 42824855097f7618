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

DescriptorWriter::DescriptorWriter(size_t expected) {
    writes_.reserve(expected);
    contents_.reserve(expected);
}

void DescriptorWriter::add(uint32_t binding, VkDescriptorType type, const Content& content) {
    writes_.push_back({.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                       .dstBinding = binding,
                       .descriptorCount = 1,
                       .descriptorType = type});
    contents_.push_back(content);
}

void DescriptorWriter::write(VkDevice device, VkDescriptorSet set) {
    for (size_t i = 0; i < writes_.size(); ++i) {
        writes_[i].dstSet = set;
        writes_[i].pImageInfo = std::get_if<VkDescriptorImageInfo>(&contents_[i]);
        writes_[i].pBufferInfo = std::get_if<VkDescriptorBufferInfo>(&contents_[i]);
    }
    vkUpdateDescriptorSets(device, writes_.size(), writes_.data(), 0, nullptr);
}

}  // namespace farframe::render::gpu
