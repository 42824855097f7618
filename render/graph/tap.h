#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "render/graph/layout.h"

namespace farframe::render {

class TexelDecoder;

enum class TapForm {
    values,   // decoded, as the meaning says
    raw,      // the stored bytes
    preview,  // 8-bit sRGB RGBA
    video,    // the preview as limited-range BT.709 NV12
};

/// Asks for a copy of one version of a buffer, taken right after the pass that wrote it.
struct Tap {
    std::string address;  // what FrameLayout::expand takes
    TapForm form = TapForm::values;
    uint mip = 0;
    std::optional<uint> layer;  // unset: all, stacked in values and side by side in pictures
    std::optional<vec2> at;     // values only: just an image's texel at this position, from (0, 0) to (1, 1)

    // For pictures.
    std::optional<uvec2> size;  // the buffer is fitted into it; unset keeps the buffer's own
    std::string field;          // empty: the first
    std::optional<uint> component;
    std::optional<ValueRange> range;
    /// A picture that the frame holds as it is wanted comes as a preview, even where video was asked for.
    bool hostConverts = false;

    bool optional = false;  // a frame without such a buffer gives no result, and no error
    bool inPieces = false;  // only TapResult::forEachPiece will read it, so values need never be whole in memory
};

/// Where values are worked out. A CPU device takes three times as long as the host, which can also do it in pieces.
enum class Decoding { onDevice, onHost };

enum class ElementType { uint8, uint32, float32 };

struct TapResult {
    size_t tap = 0;       // which of the frame's taps asked for it
    std::string address;  // with wildcards expanded
    BufferInfo buffer;
    TapForm form = TapForm::values;
    uint mip = 0;

    ElementType type = ElementType::uint8;
    uint layers = 1;
    uvec2 size{0};
    uint channels = 1;
    /// Video only: `size` padded by repeating the edge, the width to a multiple of 4 and the height of 2.
    /// The luma plane has this size; interleaved Cb and Cr follow, as wide in bytes and half as high.
    uvec2 paddedSize{0};

    /// [layer][row][column][channel], with no padding. This is mapped memory, which `owner` keeps from reuse.
    std::span<const std::byte> bytes;
    std::shared_ptr<const void> owner;
    /// Set only for Tap::inPieces, where `bytes` are still the stored texels.
    std::shared_ptr<const TexelDecoder> decoder;

    /// Hands over the elements in order.
    void forEachPiece(size_t mostBytes, const std::function<void(std::span<const std::byte>)>& take) const;
};

}  // namespace farframe::render
