#pragma once

#include <vulkan/vulkan.h>

#include <compare>
#include <optional>
#include <span>

#include "render/base/math.h"

namespace farframe::render::gpu {

/// result = source * `source` (op) destination * `destination`, and likewise for alpha.
struct Blend {
    bool enabled = false;
    VkBlendFactor source = VK_BLEND_FACTOR_ONE;
    VkBlendFactor destination = VK_BLEND_FACTOR_ONE;
    VkBlendFactor sourceAlpha = source;
    VkBlendFactor destinationAlpha = destination;
    VkBlendOp op = VK_BLEND_OP_ADD;
    VkColorComponentFlags channels = 0xF;  // bit 0 is red

    constexpr Blend only(VkColorComponentFlags mask) const {
        Blend masked = *this;
        masked.channels = mask;
        return masked;
    }
    auto operator<=>(const Blend&) const = default;
};

constexpr Blend kReplace{};
constexpr Blend kAdd{.enabled = true};
constexpr Blend kMin{.enabled = true, .op = VK_BLEND_OP_MIN};
constexpr Blend kPremultipliedOver{.enabled = true, .destination = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA};

/// Depth is reversed everywhere, shadow maps included: 1 is nearest, and images are cleared to 0.
enum class DepthTest {
    always = VK_COMPARE_OP_ALWAYS,
    nearer = VK_COMPARE_OP_GREATER,
    nearerOrEqual = VK_COMPARE_OP_GREATER_OR_EQUAL,
    equal = VK_COMPARE_OP_EQUAL,
    farther = VK_COMPARE_OP_LESS,
    fartherOrEqual = VK_COMPARE_OP_LESS_OR_EQUAL,
};

/// Front faces are counter-clockwise as seen on the screen, as in glTF.
enum class Cull { none = VK_CULL_MODE_NONE, front = VK_CULL_MODE_FRONT_BIT, back = VK_CULL_MODE_BACK_BIT };

struct Stencil {
    VkCompareOp compare = VK_COMPARE_OP_ALWAYS;
    uint reference = 0;
    uint compareMask = 0xFF;
    VkStencilOp onPass = VK_STENCIL_OP_KEEP;
    VkStencilOp onDepthFail = VK_STENCIL_OP_KEEP;
    uint writeMask = 0xFF;

    bool operator==(const Stencil&) const = default;
};

/// What can change between draws at no cost.
struct RasterState {
    DepthTest depthTest = DepthTest::nearerOrEqual;
    bool depthWrite = true;  // where the pass writes its depth image
    Cull cull = Cull::none;
    bool mirrored = false;  // front faces are clockwise
    std::optional<Stencil> stencil;
    float slopeBias = 0;              // pushes depth away by this many times its change per pixel
    std::optional<vec2> depthBounds;  // needs Capabilities::depthBounds
};

/// A vertex shader's input of this name is fed from this place.
struct VertexAttribute {
    const char* name;
    uint stream;
    VkFormat format;
    uint offset;
};

struct VertexLayout {
    std::span<const VkVertexInputBindingDescription> streams;
    std::span<const VertexAttribute> attributes;
    bool dynamicStrides = false;  // those of the buffers that are bound, in place of those in `streams`
};

}  // namespace farframe::render::gpu
