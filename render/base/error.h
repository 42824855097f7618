#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <utility>

namespace farframe::render {

enum class ErrorKind {
    invalidArgument,
    notFound,
    unsupported,  // valid input that needs something we lack
    limitExceeded,
    outOfMemory,
    deviceLost,
    cancelled,
    internal,  // our own mistake
};

/// What the library throws. The message is one sentence for the user: the cause, then the remedy.
class Error : public std::runtime_error {
public:
    Error(ErrorKind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}

    ErrorKind kind() const { return kind_; }

private:
    ErrorKind kind_;
};

template <typename... Args>
[[noreturn]] void fail(ErrorKind kind, fmt::format_string<Args...> format, Args&&... args) {
    throw Error(kind, fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace farframe::render
