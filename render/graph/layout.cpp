#include "render/graph/layout.h"

#include <fnmatch.h>

#include <algorithm>

#include "render/base/text.h"

namespace farframe::render {

std::vector<std::string> FrameLayout::expand(std::string_view pattern) const {
    const std::string text(pattern);
    const bool all = pattern == "all";
    const bool wild = pattern.find_first_of("*?") != std::string_view::npos;
    const bool versioned = pattern.find('@') != std::string_view::npos;
    const auto matches = [&](const std::string& address) {
        return wild ? fnmatch(text.c_str(), address.c_str(), FNM_NOESCAPE) == 0 : address == text;
    };

    std::vector<std::string> candidates;
    std::vector<std::string> found;
    for (const BufferInfo& buffer : buffers) {
        if (all || versioned) {
            for (const std::string& pass : buffer.versions) {
                const std::string& address = candidates.emplace_back(buffer.name + '@' + pass);
                if (all ? pass != buffer.versions.back() : matches(address)) found.push_back(address);
            }
        }
        if (!versioned && (all || matches(buffer.name))) found.push_back(buffer.name);
        if (!versioned) candidates.push_back(buffer.name);
    }
    if (found.empty()) failUnknown("buffer", pattern, candidates);
    return found;
}

}  // namespace farframe::render
