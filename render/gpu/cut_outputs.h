#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace farframe::render::gpu {

/// A fragment shader without the outputs at the locations whose bits are set, which specialisation cannot take away.
/// The driver then drops the work for them. The shader may only assign to those outputs, and only to all of one.
std::vector<uint32_t> cutOutputs(std::span<const uint32_t> spirv, uint32_t locations);

}  // namespace farframe::render::gpu
