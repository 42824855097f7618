#pragma once

#include <algorithm>
#include <string_view>

namespace farframe {

/// What a line of a token file holds, less its comment and its blanks. A token may have a # of its own.
inline std::string_view tokenInLine(std::string_view line) {
    line = line.substr(0, std::min(line.find(" #"), line.find("\t#")));
    const size_t first = line.find_first_not_of(" \t\r");
    if (first == std::string_view::npos || line[first] == '#') return {};
    return line.substr(first, line.find_last_not_of(" \t\r") + 1 - first);
}

}  // namespace farframe
