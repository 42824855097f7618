#pragma once

#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include <string>

namespace farframe::viewer {

/// A message from protobuf's text format.
template <typename Message>
Message parsed(const std::string& text) {
    Message message;
    EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &message)) << text;
    return message;
}

}  // namespace farframe::viewer
