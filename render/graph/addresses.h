#pragma once

#include <map>

#include "render/graph/graph.h"
#include "render/graph/layout.h"

namespace farframe::render {

/// What an address stands for.
struct Version {
    uint resource = 0;
    size_t buffer = 0;          // in the layout
    std::optional<uint> field;  // where the address is a field's alias
    size_t stepsBefore = 0;     // how many steps have run when the resource holds this version
    gpu::Subresources written;  // what its pass wrote; for a bare name, everything
};

/// A declared graph's passes and buffers, and the way from an address back into it.
class Addresses {
public:
    explicit Addresses(const Graph& graph);

    /// Whether another graph has the very same. To find that out is far quicker than to list them again.
    bool fit(const Graph& graph) const;
    const FrameLayout& layout() const { return layout_; }
    /// For an address that FrameLayout::expand gave.
    Version resolve(std::string_view address) const;

private:
    struct Write {
        std::string pass;
        size_t stepsBefore = 0;
        gpu::Subresources part;
    };

    void listStep(const Graph& graph, size_t index);
    void listResource(const Graph& graph, uint id);

    std::vector<std::byte> shape_;
    FrameLayout layout_;
    std::vector<std::vector<Write>> writes_;  // by resource
    std::vector<Version> lastVersions_;       // by buffer
};

}  // namespace farframe::render
