#pragma once

#include <fmt/core.h>
#include <grpcpp/support/status_code_enum.h>

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace farframe::server {

using Code = grpc::StatusCode;

/// How a call ends. Unless the code is OK, the message is one sentence: the cause, then the remedy.
class Failure : public std::runtime_error {
public:
    Failure(Code code, const std::string& message, const char* cause = nullptr)
        : std::runtime_error(message), code_(code), cause_(cause) {}

    Code code() const { return code_; }
    /// A word for metrics, such as the limit that was reached. Empty if it is nobody's fault.
    std::string_view cause() const;

private:
    Code code_;
    const char* cause_;
};

constexpr const char* kDeviceLost = "device-lost";

/// Whatever exception is being handled, as a client should hear of it.
Failure currentFailure();

template <typename... Args>
[[noreturn]] void refuse(Code code, fmt::format_string<Args...> format, Args&&... args) {
    throw Failure(code, fmt::format(format, std::forward<Args>(args)...));
}

/// Refuses in the name of the flag `limit`. The text gives the cause and the client's remedy, with no full stop.
template <typename... Args>
[[noreturn]] void refuseOverLimit(const char* limit, fmt::format_string<Args...> format, Args&&... args) {
    const std::string text = fmt::format(format, std::forward<Args>(args)...);
    throw Failure(Code::RESOURCE_EXHAUSTED, fmt::format("{}, or raise the server's --{}.", text, limit), limit);
}

/// Such as "1.5 GiB".
std::string describeBytes(uint64_t bytes);

/// The system's words for an `errno` value.
std::string describeErrno(int error);

}  // namespace farframe::server
