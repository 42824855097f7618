#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "render/gpu/memory.h"

namespace farframe::render::test {
namespace {

TEST(FreeList, HandsOutAlignedRangesThatNeverOverlapAndTakesAllBack) {
    constexpr uint64_t kSize = 4096;
    gpu::FreeList list(kSize);
    std::minstd_rand random(1);
    std::vector<bool> taken(kSize);
    std::vector<std::pair<uint64_t, uint64_t>> held;
    for (int round = 0; round < 2000; ++round) {
        const uint64_t size = 1 + random() % 200, alignment = uint64_t{1} << (random() % 7);
        if (const std::optional<uint64_t> offset = list.take(size, alignment)) {
            ASSERT_EQ(*offset % alignment, 0U);
            ASSERT_LE(*offset + size, kSize);
            ASSERT_EQ(std::count(taken.begin() + *offset, taken.begin() + *offset + size, true), 0);
            std::fill_n(taken.begin() + *offset, size, true);
            held.emplace_back(*offset, size);
            continue;
        }
        std::swap(held[random() % held.size()], held.back());
        list.release(held.back().first, held.back().second);
        std::fill_n(taken.begin() + held.back().first, held.back().second, false);
        held.pop_back();
    }
    for (const auto& [offset, size] : held) list.release(offset, size);
    EXPECT_TRUE(list.unused());
    EXPECT_EQ(list.take(kSize, 1), 0U);
}

}  // namespace
}  // namespace farframe::render::test
