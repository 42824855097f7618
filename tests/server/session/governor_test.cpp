#include "server/session/governor.h"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

namespace farframe::server::test {
namespace {

class GovernorTest : public testing::Test {
protected:
    GovernorTest() { governor.setGoal({.frameTime = Seconds(0.033), .qualitySteps = 2}); }

    /// Renders for `seconds`, and returns each adaptation that it changed to.
    std::vector<Adaptation> run(double seconds, const std::function<double(const Adaptation&)>& costOf) {
        std::vector<Adaptation> changes;
        for (const Time end = now + Seconds(seconds); now < end;) {
            const Adaptation used = governor.adaptation();
            const Seconds cost(costOf(used));
            now += cost;
            governor.frameRendered(cost, used, now);
            if (governor.adaptation() != used) changes.push_back(governor.adaptation());
        }
        return changes;
    }

    /// Each step saves 30%, and pixels are the rest.
    std::vector<Adaptation> run(double seconds, double fullCost) {
        return run(seconds, [=](const Adaptation& used) {
            return fullCost * std::pow(0.7, used.qualitySteps) * std::pow(used.resolutionScale, 2);
        });
    }

    using Changes = std::vector<Adaptation>;

    Governor governor;
    Time now;
};

TEST_F(GovernorTest, ShedsStepsThenResolutionAndRestoresInReverse) {
    EXPECT_EQ(run(60, 0.03), Changes{});
    EXPECT_EQ(run(60, [](const Adaptation&) { return 0.06; }),
              (Changes{{1, 1, 1}, {1, 1, 2}, {1, 0.75, 2}, {1, 0.5, 2}}));
    EXPECT_EQ(run(60, 0.02), (Changes{{1, 0.75, 2}, {1, 1, 2}, {1, 1, 1}, {1, 1, 0}}));
}

TEST_F(GovernorTest, ShedsLateStepsAfterResolution) {
    governor.setGoal({.frameTime = Seconds(0.033), .qualitySteps = 3, .lateSteps = 2});
    EXPECT_EQ(run(60, [](const Adaptation&) { return 0.06; }),
              (Changes{{1, 1, 1}, {1, 0.75, 1}, {1, 0.5, 1}, {1, 0.5, 2}, {1, 0.5, 3}}));
}

TEST_F(GovernorTest, TheBurstOfANewSizeIsNoReasonToTakeItBack) {
    const auto acknowledge = [&](double lateness) {
        now += Seconds(0.01);
        governor.frameAcknowledged({.sentAt = now - Seconds(0.005), .lateness = lateness, .budgetShare = 1}, now);
    };
    for (int frame = 0; frame < 1000 && governor.adaptation().resolutionScale != 0.5; ++frame) acknowledge(3);
    for (int frame = 0; frame < 1000 && governor.adaptation().resolutionScale == 0.5; ++frame) acknowledge(0);
    const Adaptation grown = governor.adaptation();
    ASSERT_EQ(grown.resolutionScale, 0.75);
    for (int frame = 0; frame < 20; ++frame) acknowledge(3);
    EXPECT_EQ(governor.adaptation(), grown);
    for (int frame = 0; frame < 20; ++frame) acknowledge(3);
    EXPECT_LT(governor.adaptation().bitrateScale, grown.bitrateScale) << "a queue that lasts";
}

TEST_F(GovernorTest, ShedsNoMoreThanItMustAndStaysThere) {
    EXPECT_EQ(run(1, 0.035), (Changes{{1, 1, 1}}));
    EXPECT_EQ(run(600, 0.035), Changes{});
    EXPECT_EQ(run(600, 0.032), Changes{}) << "just under the goal is too near to try";
}

TEST_F(GovernorTest, PassesStepsThatCannotBeEnough) {
    EXPECT_EQ(run(60, 0.25), (Changes{{1, 0.75, 2}, {1, 0.5, 2}}));
}

TEST_F(GovernorTest, IgnoresLoneSlowFrames) {
    int frame = 0;
    EXPECT_EQ(run(60, [&](const Adaptation&) { return ++frame % 20 == 0 ? 1.0 : 0.02; }), Changes{});
}

TEST_F(GovernorTest, BacksOffWhenAStepCostsMoreThanItSeems) {
    const auto cost = [](const Adaptation& used) { return used.qualitySteps == 0 ? 0.1 : 0.005; };
    run(120, cost);
    EXPECT_LE(run(120, cost).size(), 4);
}

TEST_F(GovernorTest, ANewFrameTimeStartsFromFullQuality) {
    run(5, 0.5);
    governor.setGoal({.frameTime = Seconds(0.033), .qualitySteps = 2});
    EXPECT_NE(governor.adaptation(), Adaptation{});
    governor.setGoal({.frameTime = Seconds(0.1), .qualitySteps = 2});
    EXPECT_EQ(governor.adaptation(), Adaptation{});
}

TEST_F(GovernorTest, AnotherPipelineStartsAsLowAsTheLastAndClimbsIfItIsQuicker) {
    governor.setGoal({.frameTime = Seconds(0.033), .qualitySteps = 4});
    EXPECT_EQ(governor.adaptation(), Adaptation{});
    run(60, 5.0);
    governor.setGoal({.frameTime = Seconds(0.033), .qualitySteps = 5});
    EXPECT_EQ(governor.adaptation(), (Adaptation{.resolutionScale = 0.5, .qualitySteps = 5}));
    run(20, 0.01);
    EXPECT_EQ(governor.adaptation(), Adaptation{});
}

}  // namespace
}  // namespace farframe::server::test
