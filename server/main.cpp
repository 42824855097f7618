#include <fmt/core.h>

#include "server/base/log.h"
#include "server/check.h"
#include "server/options.h"
#include "server/self_test/self_test.h"
#include "server/server.h"
#include "server/signals.h"

namespace farframe::server {
namespace {

void reload(Server& server) {
    try {
        server.reload();
        logEvent(LogLevel::info, "Reloaded the tokens and certificates");
    } catch (const std::exception& error) {
        logEvent(LogLevel::error, "Kept the earlier tokens and certificates", {{"text", error.what()}});
    }
}

/// Returns whether it stopped because it was asked to.
bool serve(const Config& config) {
    using enum Signals::Request;
    Signals signals(config.exitWithStdin, Seconds(config.drainSeconds));
    Server server(config);
    fmt::print("Listening on {}\n", server.address());
    std::fflush(stdout);

    auto request = none;
    while (request == none && !server.deviceLost()) {
        request = signals.waitBriefly();
        if (signals.takeReload()) reload(server);
    }
    if (request == drain) {
        logEvent(LogLevel::info, "Draining");
        server.drain();
        while (request == drain && server.busy() && !server.deviceLost()) request = signals.waitBriefly();
    }
    signals.request(stop);
    if (server.deviceLost()) logEvent(LogLevel::error, "The device is lost; exiting, to be started again.");
    return !server.deviceLost();
}

int run(int argc, const char* const* argv) {
    const std::optional<Config> config = parseOptions(argc, argv);
    if (!config) return EXIT_SUCCESS;
    startLogging(config->logLevel, config->logFormat);
    const bool succeeded = config->selfTest ? runSelfTest(*config)
                           : config->check  ? printCheck(*config)
                                            : serve(*config);
    const int validationMessages = render::gpu::validationMessageCount();
    if (validationMessages != 0) {
        logEvent(LogLevel::error, "Vulkan validation failed",
                 {{"messages", static_cast<uint64_t>(validationMessages)}});
    }
    return succeeded && validationMessages == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

}  // namespace
}  // namespace farframe::server

int main(int argc, char** argv) {
    try {
        return farframe::server::run(argc, argv);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return EXIT_FAILURE;
    }
}
