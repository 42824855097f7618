#include "server/base/failure.h"

#include <system_error>

#include "render/base/error.h"
#include "render/base/text.h"

namespace farframe::server {
namespace {

Failure failureOf(const render::Error& error) {
    switch (error.kind()) {
        case render::ErrorKind::invalidArgument:
            return {Code::INVALID_ARGUMENT, error.what()};
        case render::ErrorKind::notFound:
            return {Code::NOT_FOUND, error.what()};
        case render::ErrorKind::unsupported:
            return {Code::UNIMPLEMENTED, error.what()};
        case render::ErrorKind::limitExceeded:
            return {Code::RESOURCE_EXHAUSTED, error.what(), "renderer-limit"};
        case render::ErrorKind::outOfMemory:
            return {Code::RESOURCE_EXHAUSTED, error.what(), "device-memory"};
        case render::ErrorKind::deviceLost:
            return {Code::UNAVAILABLE, error.what(), kDeviceLost};
        case render::ErrorKind::cancelled:
            return {Code::CANCELLED, error.what()};
        case render::ErrorKind::internal:
            break;
    }
    return {Code::INTERNAL, error.what()};
}

}  // namespace

std::string_view Failure::cause() const {
    if (cause_ != nullptr) return cause_;
    switch (code_) {
        case Code::INVALID_ARGUMENT:
        case Code::NOT_FOUND:
        case Code::UNIMPLEMENTED:
            return "bad-request";
        case Code::UNAUTHENTICATED:
            return "token";
        case Code::INTERNAL:
            return "internal";
        default:
            return "";
    }
}

Failure currentFailure() {
    try {
        throw;
    } catch (const Failure& failure) {
        return failure;
    } catch (const render::Error& error) {
        return failureOf(error);
    } catch (const std::bad_alloc&) {
        return {Code::RESOURCE_EXHAUSTED, "The server ran out of memory; ask for less, or try again later.", "memory"};
    } catch (const std::exception& error) {
        return {Code::INTERNAL,
                fmt::format("The server failed with {}; please report it.", render::quote(error.what()))};
    }
}

std::string describeBytes(uint64_t bytes) {
    auto amount = static_cast<double>(bytes);
    for (const char* unit : {"bytes", "KiB", "MiB", "GiB"}) {
        if (amount < 1024) return fmt::format("{:.4g} {}", amount, unit);
        amount /= 1024;
    }
    return fmt::format("{:.4g} TiB", amount);
}

std::string describeErrno(int error) {
    return std::generic_category().message(error);
}

}  // namespace farframe::server
