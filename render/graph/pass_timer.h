#pragma once

#include <bit>
#include <map>
#include <string>
#include <vector>

#include "render/gpu/commands.h"

namespace farframe::render {

/// Times consecutive stretches of a command buffer.
class PassTimer {
public:
    explicit PassTimer(gpu::Device& device) : device_(device) {}

    void begin(VkCommandBuffer commands, size_t stretches) {
        splitsLeft_ = device_.capabilities().isCpu ? kMostSplits : 0;
        stretches += splitsLeft_;
        if (stretches >= capacity_) {
            capacity_ = std::bit_ceil(stretches + 1);
            queries_ = {device_.handle(), vkCreateQueryPool,
                        VkQueryPoolCreateInfo{.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                              .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                              .queryCount = capacity_}};
        }
        vkCmdResetQueryPool(commands, *queries_, 0, capacity_);
        passes_.clear();
        end(commands, {});
    }

    /// Ends a stretch, and books it to `pass`.
    void end(VkCommandBuffer commands, const std::string& pass) {
        stamp(commands, pass);
        // A software rasteriser would take the time only with its next batch of draws.
        if (device_.capabilities().isCpu) {
            gpu::memoryBarrier(commands, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, 0, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
                               0);
        }
    }

    /// Within a stretch, on a CPU device. A timestamp is the one command that makes lavapipe start to rasterise
    /// without waiting for it.
    void split(VkCommandBuffer commands, const std::string& pass) {
        if (splitsLeft_ == 0) return;
        --splitsLeft_;
        stamp(commands, pass);
    }

    /// The graph's own steps have an empty name.
    std::map<std::string, float> milliseconds() const {
        std::vector<uint64_t> ticks(passes_.size());
        gpu::check(vkGetQueryPoolResults(device_.handle(), *queries_, 0, ticks.size(), ticks.size() * sizeof(uint64_t),
                                         ticks.data(), sizeof(uint64_t), VK_QUERY_RESULT_64_BIT),
                   "reading pass times");
        std::map<std::string, float> times;
        for (size_t i = 1; i < ticks.size(); ++i) {
            const uint64_t elapsed = (ticks[i] - ticks[i - 1]) & device_.timestampMask();
            times[passes_[i]] += static_cast<float>(elapsed) * device_.limits().timestampPeriod * 1e-6F;
        }
        return times;
    }

private:
    static constexpr uint kMostSplits = 64;

    void stamp(VkCommandBuffer commands, const std::string& pass) {
        vkCmdWriteTimestamp2(commands, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, *queries_, passes_.size());
        passes_.push_back(pass);
    }

    gpu::Device& device_;
    gpu::Handle<VkQueryPool, vkDestroyQueryPool> queries_;
    uint capacity_ = 0;
    uint splitsLeft_ = 0;
    std::vector<std::string> passes_;
};

}  // namespace farframe::render
