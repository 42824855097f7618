#include "render/gpu/uploader.h"

#include <algorithm>
#include <utility>

namespace farframe::render::gpu {
namespace {

constexpr uint64_t kPortionBytes = 16 << 20;
constexpr uint64_t kWriterBytes = 1 << 20;

void changeLayout(VkCommandBuffer commands, const Image& image, VkImageLayout from, VkImageLayout to) {
    const bool beforeCopy = from == VK_IMAGE_LAYOUT_UNDEFINED;
    const VkImageMemoryBarrier2 barrier{
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = beforeCopy ? VK_PIPELINE_STAGE_2_NONE : VK_PIPELINE_STAGE_2_TRANSFER_BIT,
        .srcAccessMask = beforeCopy ? VK_ACCESS_2_NONE : VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .dstStageMask = beforeCopy ? VK_PIPELINE_STAGE_2_TRANSFER_BIT : VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
        .dstAccessMask = beforeCopy ? VK_ACCESS_2_TRANSFER_WRITE_BIT : VK_ACCESS_2_MEMORY_READ_BIT,
        .oldLayout = from,
        .newLayout = to,
        .image = image.handle(),
        .subresourceRange = image.range(image.whole())};
    const VkDependencyInfo info{
        .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &barrier};
    vkCmdPipelineBarrier2(commands, &info);
}

}  // namespace

Uploader::Uploader(std::shared_ptr<Device> device) : device_(std::move(device)), commands_(device_) {
    commands_.begin();
}

VkBuffer Uploader::stage(std::span<const std::byte> bytes) {
    const auto staging = std::make_shared<Buffer>(device_, bytes.size(), MemoryUse::upload);
    std::ranges::copy(bytes, staging->mapped().begin());
    commands_.keepAlive(staging);
    stagedBytes_ += bytes.size();
    return staging->handle();
}

void Uploader::write(const std::shared_ptr<const Buffer>& buffer, uint64_t offset, std::span<const std::byte> bytes) {
    for (uint64_t done = 0; done < bytes.size(); done += kPortionBytes) {
        const VkBufferCopy region{.dstOffset = offset + done, .size = std::min(kPortionBytes, bytes.size() - done)};
        vkCmdCopyBuffer(commands_.handle(), stage(bytes.subspan(done, region.size)), buffer->handle(), 1, &region);
        commands_.keepAlive(buffer);
        flushIfFull();
    }
}

std::shared_ptr<const Buffer> Uploader::buffer(std::span<const std::byte> bytes) {
    auto buffer = std::make_shared<const Buffer>(device_, bytes.size());
    write(buffer, 0, bytes);
    if (bytes.empty()) {
        // An empty table is still bound as one row, which shaders read.
        vkCmdFillBuffer(commands_.handle(), buffer->handle(), 0, VK_WHOLE_SIZE, 0);
        commands_.keepAlive(buffer);
    }
    return buffer;
}

std::shared_ptr<const Image> Uploader::image(const ImageDesc& desc, std::span<const Array<std::byte>> mips) {
    auto image = std::make_shared<const Image>(
        device_, desc, VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    commands_.keepAlive(image);
    changeLayout(commands_.handle(), *image, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    for (uint mip = 0; mip < desc.mips; ++mip) {
        // In bands, so that staging never holds a second copy of a large image. A row is of texels or of blocks.
        const uvec2 size = desc.sizeOf(mip);
        const uint rowHeight = desc.layers > 1 ? size.y : formatInfo(desc.format).bytes == 0 ? 4 : 1;
        const uint64_t rowBytes = mips[mip].size() / divideRoundingUp(size.y, rowHeight);
        const uint bandHeight = std::clamp<uint64_t>(kPortionBytes / rowBytes, 1, size.y) * rowHeight;
        for (uint top = 0; top < size.y; top += bandHeight) {
            const uint height = std::min(bandHeight, size.y - top);
            const VkBufferImageCopy region{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, mip, 0, desc.arrayLayers()},
                                           .imageOffset = {0, static_cast<int>(top), 0},
                                           .imageExtent = {size.x, height, desc.layers / desc.arrayLayers()}};
            VkBuffer band = stage(
                mips[mip].span().subspan(top / rowHeight * rowBytes, divideRoundingUp(height, rowHeight) * rowBytes));
            vkCmdCopyBufferToImage(commands_.handle(), band, image->handle(), VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1,
                                   &region);
            flushIfFull();
            commands_.keepAlive(image);
        }
        mips[mip].giveBackPages();
    }
    changeLayout(commands_.handle(), *image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                 VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    return image;
}

void Uploader::flushIfFull() {
    if (stagedBytes_ >= kPortionBytes) finish();
}

void Uploader::finish() {
    memoryBarrier(commands_.handle(), VK_PIPELINE_STAGE_2_TRANSFER_BIT, VK_ACCESS_2_TRANSFER_WRITE_BIT,
                  VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, VK_ACCESS_2_MEMORY_READ_BIT);
    commands_.submit();
    commands_.begin();
    stagedBytes_ = 0;
}

BufferWriter::BufferWriter(Uploader& uploader, uint64_t bytes)
    : uploader_(uploader),
      buffer_(std::make_shared<const Buffer>(uploader.device_, bytes)),
      pending_(std::min(bytes, kWriterBytes)) {}

void BufferWriter::flush() {
    uploader_.write(buffer_, written_, std::span(pending_).first(filled_));
    written_ += std::exchange(filled_, 0);
}

std::shared_ptr<const Buffer> BufferWriter::finish() {
    flush();
    return buffer_;
}

}  // namespace farframe::render::gpu
