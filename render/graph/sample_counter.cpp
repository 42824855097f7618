#include "render/graph/sample_counter.h"

#include <bit>

namespace farframe::render {

void SampleCounter::reset(VkCommandBuffer commands, size_t counts) {
    if (counts >= capacity_) {
        capacity_ = std::bit_ceil(counts + 1);
        queries_ = {device_, vkCreateQueryPool,
                    VkQueryPoolCreateInfo{.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                          .queryType = VK_QUERY_TYPE_OCCLUSION,
                                          .queryCount = capacity_}};
    }
    vkCmdResetQueryPool(commands, *queries_, 0, capacity_);
    statistics_.clear();
}

void SampleCounter::begin(VkCommandBuffer commands, std::string statistic) {
    vkCmdBeginQuery(commands, *queries_, statistics_.size(), VK_QUERY_CONTROL_PRECISE_BIT);
    statistics_.push_back(std::move(statistic));
}

void SampleCounter::end(VkCommandBuffer commands) {
    vkCmdEndQuery(commands, *queries_, statistics_.size() - 1);
}

void SampleCounter::addTo(std::map<std::string, double>& statistics) const {
    if (statistics_.empty()) return;
    std::vector<uint64_t> samples(statistics_.size());
    gpu::check(vkGetQueryPoolResults(device_, *queries_, 0, samples.size(), samples.size() * sizeof(uint64_t),
                                     samples.data(), sizeof(uint64_t), VK_QUERY_RESULT_64_BIT),
               "reading sample counts");
    for (size_t i = 0; i < samples.size(); ++i) statistics[statistics_[i]] += static_cast<double>(samples[i]);
}

}  // namespace farframe::render
