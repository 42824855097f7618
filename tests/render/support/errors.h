#pragma once

#include <gtest/gtest.h>

#include "render/base/error.h"

namespace farframe::render::test {

/// Whether `action` throws an Error whose sentence holds `words`.
template <typename Action>
testing::AssertionResult failsWith(const Action& action, std::string_view words) {
    try {
        action();
    } catch (const Error& error) {
        if (std::string_view(error.what()).find(words) != std::string_view::npos) return testing::AssertionSuccess();
        return testing::AssertionFailure() << "it failed with: " << error.what();
    }
    return testing::AssertionFailure() << "it did not fail";
}

}  // namespace farframe::render::test
