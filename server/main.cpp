#include <fmt/core.h>
#include <poll.h>
#include <sys/signalfd.h>

#include <array>
#include <csignal>

#include "server/base/clock.h"
#include "server/base/file.h"
#include "server/base/log.h"
#include "server/check.h"
#include "server/options.h"
#include "server/server.h"

namespace farframe::server {
namespace {

/// What tells the server to stop. It must be made before any thread, so that they all leave the signals to it.
class StopRequests {
public:
    enum class Request { none, drain, stop };

    explicit StopRequests(bool watchStdin) : watchStdin_(watchStdin) {
        sigset_t stops;
        sigemptyset(&stops);
        sigaddset(&stops, SIGINT);
        sigaddset(&stops, SIGTERM);
        pthread_sigmask(SIG_BLOCK, &stops, nullptr);
        signals_ = File(signalfd(-1, &stops, SFD_CLOEXEC));
        // A closed log and a file size limit are errors to handle, not reasons to die.
        std::signal(SIGPIPE, SIG_IGN);
        std::signal(SIGXFSZ, SIG_IGN);
        std::signal(SIGCHLD, SIG_DFL);  // if our parent ignored it, we could not learn how an importer ended
    }

    Request waitBriefly() const {
        std::array<pollfd, 2> sources{{{signals_.get(), POLLIN}, {watchStdin_ ? STDIN_FILENO : -1, POLLIN}}};
        poll(sources.data(), sources.size(), 100);
        signalfd_siginfo received{};
        if (sources[0].revents != 0 && read(signals_.get(), &received, sizeof received) > 0) {
            return received.ssi_signo == SIGTERM ? Request::drain : Request::stop;
        }
        std::array<char, 256> ignored{};
        const bool closed = sources[1].revents != 0 && read(STDIN_FILENO, ignored.data(), ignored.size()) <= 0;
        return closed ? Request::stop : Request::none;
    }

private:
    bool watchStdin_;
    File signals_;
};

/// Returns whether it stopped because it was asked to.
bool serve(const Config& config) {
    const StopRequests requests(config.exitWithStdin);
    Server server(config);
    fmt::print("Listening on {}\n", server.address());
    std::fflush(stdout);

    auto request = StopRequests::Request::none;
    while (request == StopRequests::Request::none && !server.deviceLost()) request = requests.waitBriefly();
    if (request == StopRequests::Request::drain) {
        logEvent(LogLevel::info, "Draining");
        server.drain();
        const Time deadline = currentTime() + Seconds(config.drainSeconds);
        while (server.busy() && !server.deviceLost() && currentTime() < deadline) {
            if (requests.waitBriefly() != StopRequests::Request::none) break;
        }
    }
    if (server.deviceLost()) logEvent(LogLevel::error, "The device is lost; exiting, to be started again.");
    return !server.deviceLost();
}

int run(int argc, const char* const* argv) {
    const std::optional<Config> config = parseOptions(argc, argv);
    if (!config) return EXIT_SUCCESS;
    startLogging(config->logLevel, config->logFormat);
    const bool succeeded = config->check ? printCheck(*config) : serve(*config);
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
