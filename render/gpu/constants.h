#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>

namespace farframe::render::gpu {

/// The values of specialisation constants. Each step of each frame has some, so they take no allocation.
class Constants {
public:
    using Entry = std::pair<uint32_t, uint32_t>;  // ID and bits

    /// Returns whether that is a change.
    bool set(uint32_t id, uint32_t bits) {
        const std::span used = std::span(entries_).first(count_);
        const auto place = std::ranges::lower_bound(used, id, {}, &Entry::first);
        if (place != used.end() && place->first == id) return std::exchange(place->second, bits) != bits;
        entries_.at(count_++) = {id, bits};
        std::rotate(entries_.begin() + (place - used.begin()), entries_.begin() + used.size(),
                    entries_.begin() + count_);
        return true;
    }

    /// By rising ID.
    std::span<const Entry> entries() const { return std::span(entries_).first(count_); }

    auto operator<=>(const Constants&) const = default;

private:
    uint32_t count_ = 0;
    std::array<Entry, 24> entries_{};
};

}  // namespace farframe::render::gpu
