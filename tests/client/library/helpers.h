#pragma once

#include <gmock/gmock.h>
#include <google/protobuf/text_format.h>

#include <filesystem>
#include <set>
#include <string>

#include "client/library/error.h"
#include "client/library/support/files.h"
#include "client/library/support/text.h"

namespace farframe::client {

template <typename Message>
Message fromText(const std::string& text) {
    Message message;
    EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &message)) << text;
    return message;
}

inline auto failsSaying(const std::string& words) {
    return testing::ThrowsMessage<Error>(testing::HasSubstr(words));
}

/// A folder that lasts as long as one test.
class Scratch {
public:
    Scratch() { std::filesystem::create_directories(root_); }
    ~Scratch() {
        std::error_code error;
        std::filesystem::remove_all(root_, error);
    }

    std::string operator/(const std::string& name) const { return root_ / name; }

    std::string write(const std::string& name, const std::string& content) const {
        std::filesystem::create_directories((root_ / name).parent_path());
        writeFile(root_ / name, {content});
        return root_ / name;
    }

    /// Every file and folder in it, hidden ones too.
    std::set<std::string> contents() const {
        std::set<std::string> names;
        for (const auto& entry : std::filesystem::recursive_directory_iterator(root_))
            names.insert(entry.path().lexically_relative(root_));
        return names;
    }

private:
    std::filesystem::path root_ = std::filesystem::canonical(testing::TempDir()) / ("farframe-" + randomText(8));
};

}  // namespace farframe::client
