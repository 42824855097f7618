#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "farframe/v1/frame.pb.h"

namespace farframe::viewer {

inline constexpr std::string_view kFinal = "final";

/// `resource` of `resource@pass`.
std::string_view resourceOf(std::string_view address);

/// Null if the frame has no such buffer, or no such version of it.
const v1::Buffer* findBuffer(const v1::FrameLayout& layout, std::string_view address);

/// Without the pass, if no other writes the resource.
std::string shortAddress(const v1::FrameLayout& layout, std::string_view address);

/// The index of the pass that wrote this version, or -1.
int writerOf(const v1::FrameLayout& layout, std::string_view address);

/// The versions that a pass writes, with the buffers that are parts of them. Images come first.
std::vector<std::string> outputsOf(const v1::FrameLayout& layout, const v1::Pass& pass);

/// What to show after one step (1 or -1) through the passes, or through the outputs of one. At an end: `address`.
std::string neighbouringPass(const v1::FrameLayout& layout, const std::string& address, int step);
std::string neighbouringOutput(const v1::FrameLayout& layout, const std::string& address, int step);

/// Passes that follow each other in one scope, as `bloom/down1` and `bloom/down2` do, or a single pass.
struct PassGroup {
    std::string name;
    int first = 0;
    int count = 1;
};

std::vector<PassGroup> groupPasses(const v1::FrameLayout& layout);

/// Whether a tap of it is one layer of an image, and not a table or a sheet of layers.
bool isOneLayer(const v1::Buffer& buffer, const v1::Tap& tap);

/// Whether it has the shape of the final picture, but for rounding, as a half-size image does and a shadow map does
/// not.
bool hasShapeOfFrame(const v1::Buffer& buffer, const v1::FrameLayout& layout);

v1::Size mipSize(const v1::Buffer& buffer, uint32_t mip);

/// The largest size of the same shape that is within these bounds. The server fills the rest of any other with a
/// border.
v1::Size shapedLike(const v1::Size& shape, uint32_t width, uint32_t height);

/// Takes back whatever of the tap's mip, layer, field and component the buffer lacks.
void confine(v1::Tap& tap, const v1::Buffer& buffer);

}  // namespace farframe::viewer
