#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>

namespace farframe::test {

/// The folder of public scenes and references, which lies beside the project's.
inline std::filesystem::path sharedFolder() {
    const char* folder = std::getenv("FARFRAME_SHARED");
    return folder != nullptr ? folder : "../shared";
}

}  // namespace farframe::test

#define SKIP_WITHOUT_SHARED_FILES()                                          \
    if (!std::filesystem::exists(farframe::test::sharedFolder() / "scenes")) \
    GTEST_SKIP() << "needs the public scenes in " << farframe::test::sharedFolder()
