#include "render/gpu/buffer.h"

#include <algorithm>

namespace farframe::render::gpu {

Buffer::Buffer(std::shared_ptr<Device> device, uint64_t size, MemoryUse use) : device_(std::move(device)), size_(size) {
    const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                  .size = std::max(size, kSafeAlignment),
                                  .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                           VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                           VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
                                           VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT};
    buffer_ = {device_->handle(), vkCreateBuffer, info};
    VkMemoryRequirements requirements;
    vkGetBufferMemoryRequirements(device_->handle(), handle(), &requirements);
    allocation_ = device_->allocator().allocate(requirements, use);
    check(vkBindBufferMemory(device_->handle(), handle(), allocation_->memory, allocation_->offset),
          "binding a buffer");
}

void Buffer::invalidate() const {
    const VkMappedMemoryRange range{.sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE,
                                    .memory = allocation_->memory,
                                    .offset = allocation_->offset,
                                    .size = allocation_->size};
    check(vkInvalidateMappedMemoryRanges(device_->handle(), 1, &range), "reading results");
}

}  // namespace farframe::render::gpu
