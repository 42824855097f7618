#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "render/base/math.h"

namespace farframe::render::builtin {

constexpr ivec2 kHallLightmapSize{512, 256};

std::vector<std::byte> buildHall(std::span<const std::byte> lightmapPng);

}  // namespace farframe::render::builtin
