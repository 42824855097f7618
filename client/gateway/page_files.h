#pragma once

#include <span>
#include <string_view>

namespace farframe::gateway {

struct PageFile {
    std::string_view path;
    std::string_view type;
    std::string_view plain;
    std::string_view gzipped;
};

/// Defined by client/web/build.js.
std::span<const PageFile> pageFiles();

}  // namespace farframe::gateway
