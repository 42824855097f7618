#include "client/viewer/model/meter.h"

#include <gtest/gtest.h>

namespace farframe::viewer {
namespace {

TEST(Meter, TimeSpentIdleDoesNotLowerTheRates) {
    using namespace std::chrono_literals;
    Meter meter;
    Clock::time_point now;
    for (int burst = 0; burst < 2; ++burst) {
        for (const double latency : {30, 900, 32, 31, 29}) meter.record(now += 40ms, latency, 10'000, false);
        meter.record(now += 300ms, std::nullopt, 2'000'000, true);
        now += 60s;
    }
    EXPECT_NEAR(meter.framesPerSecond(), 25, 1e-9);
    EXPECT_NEAR(meter.megabitsPerSecond(), 2, 1e-9);
    EXPECT_EQ(meter.latencyMs(), 31);
}

}  // namespace
}  // namespace farframe::viewer
