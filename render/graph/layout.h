#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "render/graph/meaning.h"

namespace farframe::render {

struct PassInfo {
    std::string name;
    std::string description;
    std::vector<std::string> inputs;  // addresses
    std::vector<std::string> outputs;

    bool operator==(const PassInfo&) const = default;
};

struct BufferInfo {
    std::string name;
    bool isTable = false;               // a storage buffer: size.y rows of size.x words
    std::vector<std::string> versions;  // the passes that write it, in order
    std::string format;
    uvec2 size{0};
    uint mips = 1;
    uint layers = 1;  // array layers, cube faces, depth slices or samples
    uint64_t bytes = 0;
    std::string partOf;  // for a field with an alias
    Meaning meaning;

    bool operator==(const BufferInfo&) const = default;
};

/// A frame's table of contents.
struct FrameLayout {
    std::vector<PassInfo> passes;
    std::vector<BufferInfo> buffers;

    /// The addresses that `pattern` stands for: itself, the matches of its wildcards, or with "all" every
    /// version, the last under its bare name. Throws if there are none, suggesting the nearest.
    std::vector<std::string> expand(std::string_view pattern) const;

    bool operator==(const FrameLayout&) const = default;
};

}  // namespace farframe::render
