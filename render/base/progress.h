#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace farframe::render {

/// Told how far a long step has come. It may be empty, and it may throw to cancel the step.
using Progress = std::function<void(std::string_view stage, uint64_t done, uint64_t total)>;

}  // namespace farframe::render
