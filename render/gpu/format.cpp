#include "render/gpu/format.h"

namespace farframe::render::gpu {

FormatInfo formatInfo(Format format) {
    constexpr VkImageAspectFlags kDepth = VK_IMAGE_ASPECT_DEPTH_BIT;
    // clang-format off
    switch (format) {
        case Format::r8:         return {"R8_UNORM", 1, 1};
        case Format::rg8:        return {"RG8_UNORM", 2, 2};
        case Format::rgba8:      return {"RGBA8_UNORM", 4, 4};
        case Format::rgba8Srgb:  return {"RGBA8_SRGB", 4, 4};
        case Format::rgb10a2:    return {"RGB10A2_UNORM", 4, 4};
        case Format::r11g11b10f: return {"R11G11B10_FLOAT", 4, 3};
        case Format::r16f:       return {"R16_FLOAT", 2, 1};
        case Format::rg16f:      return {"RG16_FLOAT", 4, 2};
        case Format::rgba16f:    return {"RGBA16_FLOAT", 8, 4};
        case Format::r32f:       return {"R32_FLOAT", 4, 1};
        case Format::rg32f:      return {"RG32_FLOAT", 8, 2};
        case Format::rgba32f:    return {"RGBA32_FLOAT", 16, 4};
        case Format::r8u:        return {"R8_UINT", 1, 1, true};
        case Format::r32u:       return {"R32_UINT", 4, 1, true};
        case Format::rg32u:      return {"RG32_UINT", 8, 2, true};
        case Format::rgba32u:    return {"RGBA32_UINT", 16, 4, true};
        case Format::d16:        return {"D16_UNORM", 2, 1, false, kDepth};
        case Format::d32f:       return {"D32_FLOAT", 4, 1, false, kDepth};
        case Format::d32fS8:     return {"D32_FLOAT_S8_UINT", 8, 2, false, kDepth | VK_IMAGE_ASPECT_STENCIL_BIT};
    }
    // clang-format on
    return {};
}

}  // namespace farframe::render::gpu
