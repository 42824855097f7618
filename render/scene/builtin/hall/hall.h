#pragma once

#include <cstddef>
#include <vector>

namespace farframe::render::builtin {

std::vector<std::byte> buildHall();

}  // namespace farframe::render::builtin
