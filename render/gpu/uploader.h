#pragma once

#include <span>
#include <vector>

#include "render/base/array.h"
#include "render/gpu/buffer.h"
#include "render/gpu/commands.h"
#include "render/gpu/image.h"

namespace farframe::render::gpu {

/// Fills device-local resources that never change, through staging memory. It submits in portions, so
/// that a large scene neither doubles in memory nor holds the queue for long.
class Uploader {
public:
    explicit Uploader(std::shared_ptr<Device> device);

    template <typename T>
    std::shared_ptr<const Buffer> buffer(const std::vector<T>& elements) {
        return buffer(std::as_bytes(std::span(elements)));
    }
    std::shared_ptr<const Buffer> buffer(std::span<const std::byte> bytes);

    /// Each mip holds all its layers, tightly packed. The image is left in the layout for shaders to read.
    std::shared_ptr<const Image> image(const ImageDesc& desc, std::span<const Array<std::byte>> mips);

    /// Returns when all of it can be used.
    void finish();

private:
    VkBuffer stage(std::span<const std::byte> bytes);
    void flushIfFull();

    std::shared_ptr<Device> device_;
    Commands commands_;
    uint64_t stagedBytes_ = 0;
};

}  // namespace farframe::render::gpu
