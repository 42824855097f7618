#pragma once

#include <vulkan/vulkan.h>

#include <compare>

namespace farframe::render::gpu {

struct Sampler {
    VkFilter magnify = VK_FILTER_NEAREST;
    VkFilter minify = VK_FILTER_NEAREST;
    VkSamplerMipmapMode betweenMips = VK_SAMPLER_MIPMAP_MODE_NEAREST;
    bool mipmaps = true;
    VkSamplerAddressMode wrapU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    VkSamplerAddressMode wrapV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    bool comparesDepth = false;  // 1 where the reference is at least as near as the texel, in reversed depth
    bool anisotropic = false;    // where the device does it cheaply

    auto operator<=>(const Sampler&) const = default;
};

constexpr Sampler kNearest{};
constexpr Sampler kBilinear{.magnify = VK_FILTER_LINEAR, .minify = VK_FILTER_LINEAR};
constexpr Sampler kTrilinear{
    .magnify = VK_FILTER_LINEAR, .minify = VK_FILTER_LINEAR, .betweenMips = VK_SAMPLER_MIPMAP_MODE_LINEAR};
constexpr Sampler kShadowCompare{.magnify = VK_FILTER_LINEAR, .minify = VK_FILTER_LINEAR, .comparesDepth = true};

}  // namespace farframe::render::gpu
