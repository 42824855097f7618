#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace farframe::render::gltf {

/// What was repaired or left out. Repeats are dropped, and the list stays short enough to read.
class Warnings {
public:
    template <typename... Args>
    void add(fmt::format_string<Args...> format, Args&&... args) {
        if (lines_.size() > kMost) return;
        std::string line = fmt::format(format, std::forward<Args>(args)...);
        if (std::ranges::find(lines_, line) != lines_.end()) return;
        lines_.push_back(lines_.size() < kMost ? std::move(line) : "Further warnings are left out.");
    }

    const std::vector<std::string>& lines() const { return lines_; }

private:
    static constexpr size_t kMost = 100;
    std::vector<std::string> lines_;
};

}  // namespace farframe::render::gltf
