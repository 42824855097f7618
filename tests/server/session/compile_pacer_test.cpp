#include "server/session/compile_pacer.h"

#include <gtest/gtest.h>

namespace farframe::server::test {
namespace {

TEST(CompilePacer, TakesAsLongAsItHadToWait) {
    EXPECT_EQ(CompilePacer::nextBatch({.count = 4, .milliseconds = 80}, Seconds(0.081)), 1);
    EXPECT_EQ(CompilePacer::nextBatch({.count = 2, .milliseconds = 40}, Seconds(0.15)), 5);
    EXPECT_EQ(CompilePacer::nextBatch({.count = 1, .milliseconds = 300}, Seconds(0.7)), 1);
}

}  // namespace
}  // namespace farframe::server::test
