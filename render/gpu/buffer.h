#pragma once

#include <span>

#include "render/gpu/device.h"
#include "render/gpu/memory.h"

namespace farframe::render::gpu {

/// A buffer for any use: unlike with images, usage flags cost nothing.
class Buffer {
public:
    Buffer(std::shared_ptr<Device> device, uint64_t size, MemoryUse use = MemoryUse::buffer);

    VkBuffer handle() const { return *buffer_; }
    uint64_t size() const { return size_; }

    /// For upload and readback memory.
    std::span<std::byte> mapped() const { return {allocation_->mapped, size_}; }
    /// Makes the device's finished writes visible in mapped().
    void invalidate() const;

private:
    std::shared_ptr<Device> device_;
    uint64_t size_;
    std::shared_ptr<const Allocation> allocation_;
    Handle<VkBuffer, vkDestroyBuffer> buffer_;
};

}  // namespace farframe::render::gpu
