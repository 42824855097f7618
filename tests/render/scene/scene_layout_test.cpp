#include "render/scene/gpu/scene_layout.h"

#include <gtest/gtest.h>

#include <thread>

namespace farframe::render {
namespace {

// The facts' names sort on either side of the reader's, so that no order of destruction passes by luck.
struct AnEarlyFact {};
struct ReaderOfBoth {
    std::jthread thread;
};
struct TheLateFact {};

TEST(SceneLayout, AWorkerCanReadDerivedDataUntilItEnds) {
    bool sawBoth = false;
    {
        const SceneLayout layout;
        const std::weak_ptr early = layout.derived<AnEarlyFact>([] { return AnEarlyFact{}; });
        const std::weak_ptr late = layout.derived<TheLateFact>([] { return TheLateFact{}; });
        const auto readWhenStopped = [&layout, &sawBoth, early, late](const std::stop_token& stop) {
            while (!stop.stop_requested()) std::this_thread::yield();
            sawBoth = !early.expired() && !late.expired() &&
                      layout.derived<AnEarlyFact>([] { return AnEarlyFact{}; }) == early.lock();
        };
        layout.worker<ReaderOfBoth>([&] { return ReaderOfBoth{std::jthread(readWhenStopped)}; });
    }
    EXPECT_TRUE(sawBoth);
}

}  // namespace
}  // namespace farframe::render
