#pragma once

#include <gtest/gtest.h>

#include <functional>

#include "server/base/failure.h"

namespace farframe::server::test {

/// Whether `action` throws `code` with one sentence that holds `words`.
inline testing::AssertionResult failsWith(Code code, const std::string& words, const std::function<void()>& action) {
    try {
        action();
        return testing::AssertionFailure() << "it did not fail";
    } catch (const std::exception&) {
        const Failure failure = currentFailure();
        const std::string text = failure.what();
        const bool isSentence = (text.ends_with('.') || text.ends_with('?')) && text.find('\n') == std::string::npos;
        if (failure.code() == code && isSentence && text.find(words) != std::string::npos) {
            return testing::AssertionSuccess();
        }
        return testing::AssertionFailure() << "it failed with code " << failure.code() << ": " << text;
    }
}

}  // namespace farframe::server::test

#define EXPECT_FAILURE(statement, code, words) \
    EXPECT_TRUE(farframe::server::test::failsWith(farframe::server::Code::code, words, [&] { statement; }))
