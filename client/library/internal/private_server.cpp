#include "client/library/internal/private_server.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <optional>
#include <vector>

#include "client/library/error.h"
#include "client/library/support/files.h"
#include "client/library/support/text.h"

namespace farframe::client {
namespace {

constexpr const char* kServerProgram = "farframe-server";

/// The server beside our own executable, else the bare name for a search of PATH.
std::string serverProgram() {
    std::error_code error;
    const auto sibling = std::filesystem::read_symlink("/proc/self/exe", error).replace_filename(kServerProgram);
    return !error && access(sibling.c_str(), X_OK) == 0 ? sibling.string() : kServerProgram;
}

/// Ours, without the variables that would set the server up as a shared one.
std::vector<std::string> serverEnvironment(const std::string& token) {
    constexpr std::array kLeftOut = {"FARFRAME_TOKEN", "FARFRAME_TLS", "FARFRAME_CONFIG", "FARFRAME_METRICS"};
    std::vector<std::string> variables = {"FARFRAME_TOKEN=" + token};
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view variable = *entry;
        if (std::ranges::none_of(kLeftOut, [&](const char* start) { return variable.starts_with(start); }))
            variables.emplace_back(variable);
    }
    return variables;
}

std::vector<char*> pointersTo(std::vector<std::string>& words) {
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
    return pointers;
}

std::optional<std::string> readLogLine(int pipe) {
    std::string line;
    while (true) {
        char letter = 0;
        const ssize_t count = read(pipe, &letter, 1);
        if (count < 0 && errno == EINTR) continue;
        if (count <= 0) return line.empty() ? std::nullopt : std::optional(line);
        if (letter == '\n') return line;
        line += letter;
    }
}

void relayLogLine(const std::string& line) {
    std::fputs((printable(line) + '\n').c_str(), stderr);
}

}  // namespace

PrivateServer::PrivateServer() : token_(randomText(24)) {
    std::error_code error;
    store_ = std::filesystem::temp_directory_path(error) / "farframe-XXXXXX";
    if (mkdtemp(store_.data()) == nullptr) failToWrite(store_, errno);
    try {
        spawn();
        awaitAddress();
    } catch (...) {
        stop();
        throw;
    }
    logRelay_ = std::jthread([pipe = output_] {
        while (const std::optional<std::string> line = readLogLine(pipe)) relayLogLine(*line);
    });
}

PrivateServer::~PrivateServer() {
    stop();
}

void PrivateServer::spawn() {
    std::array input = {-1, -1};
    std::array output = {-1, -1};
    const bool piped = pipe2(input.data(), O_CLOEXEC) == 0 && pipe2(output.data(), O_CLOEXEC) == 0;
    int error = piped ? 0 : errno;
    input_ = input[1];
    output_ = output[0];

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input[0], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output[1], STDERR_FILENO);
    // In a process group of its own, Ctrl-C reaches only us, and we end the server in good order.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);

    std::vector<std::string> words = {serverProgram(), "--listen", "127.0.0.1:0",   "--exit-with-stdin",
                                      "--log-level",   "warn",     "--scene-store", store_};
    std::vector<std::string> variables = serverEnvironment(token_);
    if (piped) {
        error = posix_spawnp(&process_, words[0].c_str(), &actions, &attributes, pointersTo(words).data(),
                             pointersTo(variables).data());
    }
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    close(input[0]);
    close(output[1]);
    if (error == 0) return;
    process_ = 0;
    fail(grpc::NOT_FOUND, "Cannot start {} ({}); install it, or name a running server with --server.", kServerProgram,
         std::generic_category().message(error));
}

void PrivateServer::awaitAddress() {
    constexpr std::string_view kReady = "Listening on ";
    // Each line is held back until the next, since the last one is the reason for a failure.
    std::string held;
    while (const std::optional<std::string> line = readLogLine(output_)) {
        if (line->empty()) continue;
        if (!held.empty()) relayLogLine(held);
        held = *line;
        if (!held.starts_with(kReady)) continue;
        address_ = held.substr(kReady.size());
        return;
    }
    if (!held.empty()) fail(grpc::UNAVAILABLE, "{}", printable(held));
    fail(grpc::UNAVAILABLE, "The private server ended before it was ready; `{} --check` may say why.", kServerProgram);
}

void PrivateServer::stop() {
    using namespace std::chrono_literals;
    close(input_);
    const auto deadline = std::chrono::steady_clock::now() + 10s;
    while (process_ != 0 && waitpid(process_, nullptr, WNOHANG) == 0) {
        if (std::chrono::steady_clock::now() > deadline) kill(process_, SIGKILL);
        std::this_thread::sleep_for(5ms);
    }
    if (logRelay_.joinable()) logRelay_.join();
    close(output_);
    std::error_code error;
    std::filesystem::remove_all(store_, error);
}

}  // namespace farframe::client
