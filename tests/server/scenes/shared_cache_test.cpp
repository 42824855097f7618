#include "server/scenes/shared_cache.h"

#include <gtest/gtest.h>

#include <atomic>
#include <latch>
#include <thread>

namespace farframe::server::test {
namespace {

class SharedCacheTest : public testing::Test {
protected:
    std::shared_ptr<const int> get(const std::string& key, const render::Progress& progress = [](auto...) {}) {
        return cache.get(key, [&](const render::Progress&) { return std::make_shared<int>(++loads); }, progress);
    }

    /// Starts loading "slow", which reports once and then waits for `release`.
    std::jthread startSlowLoad(bool fails) {
        std::jthread loader([this, fails] {
            const auto load = [&](const render::Progress& report) {
                report("decoding", 3, 7);
                started.count_down();
                release.wait();
                if (fails) throw std::runtime_error("cancelled");
                return std::make_shared<int>(-1);
            };
            try {
                cache.get("slow", load, [](auto...) {});
            } catch (const std::runtime_error&) {
                ++failures;
            }
        });
        started.wait();
        return loader;
    }

    /// Lets the slow load end once its progress has reached a waiter.
    render::Progress releaseOnProgress() {
        return [this](std::string_view stage, uint64_t done, uint64_t total) {
            EXPECT_EQ(std::tuple(stage, done, total), std::tuple("decoding", 3, 7));
            if (!release.try_wait()) release.count_down();
        };
    }

    SharedCache<int> cache{2};
    std::atomic<int> loads = 0;
    std::atomic<int> failures = 0;
    std::latch started{1};
    std::latch release{1};
};

TEST_F(SharedCacheTest, KeepsWhatIsHeldAndTheMostRecent) {
    const auto held = get("held");
    for (const char* key : {"a", "b", "c"}) get(key);
    EXPECT_EQ(*get("b"), 3);
    EXPECT_EQ(get("held"), held);
    EXPECT_EQ(*get("a"), 5);

    EXPECT_TRUE(cache.dropRecent());
    EXPECT_EQ(get("held"), held);
    EXPECT_FALSE(cache.dropRecent());
    EXPECT_EQ(*get("a"), 6);
}

TEST_F(SharedCacheTest, ALoadIsSharedAndHoldsUpNoOther) {
    const std::jthread loader = startSlowLoad(false);
    EXPECT_EQ(*get("other"), 1);
    EXPECT_EQ(*get("slow", releaseOnProgress()), -1);
}

TEST_F(SharedCacheTest, AWaiterTakesOverFromACancelledLoad) {
    std::jthread loader = startSlowLoad(true);
    EXPECT_EQ(*get("slow", releaseOnProgress()), 1);
    loader.join();
    EXPECT_EQ(failures, 1);
}

}  // namespace
}  // namespace farframe::server::test
