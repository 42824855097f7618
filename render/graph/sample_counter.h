#pragma once

#include <map>
#include <string>
#include <vector>

#include "render/gpu/handle.h"

namespace farframe::render {

/// Counts the samples that pass the depth and stencil tests, with one command buffer's occlusion queries.
class SampleCounter {
public:
    explicit SampleCounter(VkDevice device) : device_(device) {}

    /// Makes room for `counts` counts, outside of any rendering.
    void reset(VkCommandBuffer commands, size_t counts);
    void begin(VkCommandBuffer commands, std::string statistic);
    void end(VkCommandBuffer commands);
    /// Once the commands are done.
    void addTo(std::map<std::string, double>& statistics) const;

private:
    VkDevice device_;
    gpu::Handle<VkQueryPool, vkDestroyQueryPool> queries_;
    uint32_t capacity_ = 0;
    std::vector<std::string> statistics_;  // by query
};

}  // namespace farframe::render
