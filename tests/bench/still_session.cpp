// Holds a session whose camera rests, until standard input closes.
// Once the picture has converged, it prints one line of JSON.

#include <fmt/core.h>

#include <chrono>
#include <future>
#include <iostream>

#include "client/library/live_session.h"
#include "tests/bench/client_main.h"

namespace farframe::client {
namespace {

void holdStill(const ConnectionOptions& server, const ViewOptions& view) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = Clock::now();
    const auto elapsedMs = [&] { return std::chrono::duration<double, std::milli>(Clock::now() - start).count(); };

    Connection connection(server);
    v1::Input input;
    *input.mutable_view() = openView(connection, view);
    std::promise<void> converged;
    std::once_flag settled;
    std::optional<double> firstFrameMs;
    const auto onFrame = [&](const LiveFrame& live) {
        if (!firstFrameMs) firstFrameMs = elapsedMs();
        if (live.frame.idle()) std::call_once(settled, [&] { converged.set_value(); });
    };
    const auto onEnded = [&](const Error& error) {
        std::call_once(settled, [&] { converged.set_exception(std::make_exception_ptr(error)); });
    };
    const LiveSession session(connection, input, {.onFrame = onFrame, .onInterrupted = onEnded, .onEnded = onEnded});
    converged.get_future().get();
    std::cout << fmt::format(R"({{"id": "{}", "first_frame_ms": {}, "converged_ms": {}}})", session.id(),
                             firstFrameMs.value(), elapsedMs())
              << '\n'
              << std::flush;
    std::cin.ignore(std::numeric_limits<std::streamsize>::max());
}

}  // namespace
}  // namespace farframe::client

int main(int argc, char** argv) {
    return farframe::client::runWithView(argc, argv, [](CLI::App&) {}, farframe::client::holdStill);
}
