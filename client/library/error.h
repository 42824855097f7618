#pragma once

#include <fmt/core.h>
#include <grpcpp/support/status_code_enum.h>

#include <stdexcept>
#include <string>
#include <utility>

namespace farframe::client {

/// What the library throws, for the server's refusals and for its own. The message is one sentence for the user,
/// and is safe to print.
class Error : public std::runtime_error {
public:
    Error(grpc::StatusCode code, const std::string& message) : std::runtime_error(message), code_(code) {}

    grpc::StatusCode code() const { return code_; }

private:
    grpc::StatusCode code_;
};

template <typename... Args>
[[noreturn]] void fail(grpc::StatusCode code, fmt::format_string<Args...> format, Args&&... args) {
    throw Error(code, fmt::format(format, std::forward<Args>(args)...));
}

/// Any exception as an Error, for handing from one thread to another.
inline Error asError(const std::exception& problem) {
    const auto* error = dynamic_cast<const Error*>(&problem);
    return error != nullptr ? *error : Error(grpc::INTERNAL, problem.what());
}

}  // namespace farframe::client
