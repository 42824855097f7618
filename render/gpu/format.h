#pragma once

#include <vulkan/vulkan.h>

#include <cstdint>

namespace farframe::render::gpu {

/// The formats that passes render to. Names without a suffix are unsigned normalised.
enum class Format {
    r8 = VK_FORMAT_R8_UNORM,
    rg8 = VK_FORMAT_R8G8_UNORM,
    rgba8 = VK_FORMAT_R8G8B8A8_UNORM,
    rgba8Srgb = VK_FORMAT_R8G8B8A8_SRGB,  // cannot be a storage image
    rgb10a2 = VK_FORMAT_A2B10G10R10_UNORM_PACK32,
    r11g11b10f = VK_FORMAT_B10G11R11_UFLOAT_PACK32,
    r16f = VK_FORMAT_R16_SFLOAT,
    rg16f = VK_FORMAT_R16G16_SFLOAT,
    rgba16f = VK_FORMAT_R16G16B16A16_SFLOAT,
    r32f = VK_FORMAT_R32_SFLOAT,
    rg32f = VK_FORMAT_R32G32_SFLOAT,
    rgba32f = VK_FORMAT_R32G32B32A32_SFLOAT,
    r8u = VK_FORMAT_R8_UINT,
    r32u = VK_FORMAT_R32_UINT,
    rg32u = VK_FORMAT_R32G32_UINT,
    rgba32u = VK_FORMAT_R32G32B32A32_UINT,
    d16 = VK_FORMAT_D16_UNORM,
    d32f = VK_FORMAT_D32_SFLOAT,
    d32fS8 = VK_FORMAT_D32_SFLOAT_S8_UINT,
};

struct FormatInfo {
    const char* name = "";
    uint32_t bytes = 0;
    uint32_t channels = 0;
    bool integer = false;
    VkImageAspectFlags aspects = VK_IMAGE_ASPECT_COLOR_BIT;

    bool hasDepth() const { return (aspects & VK_IMAGE_ASPECT_DEPTH_BIT) != 0; }
    bool hasStencil() const { return (aspects & VK_IMAGE_ASPECT_STENCIL_BIT) != 0; }
};

/// A texture's block-compressed format gives a colour format with no name or size.
FormatInfo formatInfo(Format format);

}  // namespace farframe::render::gpu
