#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace farframe::render {

/// Keeps what took long to work out about one scene, for later runs of the same program. Any thread may use it.
class DerivedCache {
public:
    virtual ~DerivedCache() = default;

    /// Exactly what was kept under that name, or nothing.
    virtual std::optional<std::vector<std::byte>> find(const std::string& name) const = 0;
    /// It may forget, but does not fail.
    virtual void keep(const std::string& name, std::span<const std::byte> bytes) const = 0;
};

}  // namespace farframe::render
