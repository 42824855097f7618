#include "render/graph/resource.h"

#include "render/gpu/buffer.h"

namespace farframe::render {

std::span<std::byte> HostCopy::bytes() const {
    buffer->invalidate();
    return buffer->mapped().first(size);
}

uint64_t Resource::bytes() const {
    if (!image) return uint64_t{rows} * stride;
    uint64_t texels = 0;
    for (uint mip = 0; mip < image->mips; ++mip) texels += uint64_t{image->sizeOf(mip).x} * image->sizeOf(mip).y;
    return texels * image->layers * image->samples * gpu::formatInfo(image->format).bytes;
}

}  // namespace farframe::render
