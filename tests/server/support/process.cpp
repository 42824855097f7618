#include "tests/server/support/process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>

#include <array>
#include <csignal>

#include "tests/server/support/test_client.h"

namespace farframe::server::test {

Process::Process(const std::string& command, const std::string& variables) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::runtime_error("cannot make a pipe");
    const File readEnd(ends[0]);
    stdin_ = File(ends[1]);
    std::string shell = "/bin/sh", option = "-c";
    std::string script =
        fmt::format("cd '{}' && {} exec setpriv --pdeathsig KILL {} >out 2>err", folder.path(), variables, command);
    const std::array<char*, 4> arguments{shell.data(), option.data(), script.data(), nullptr};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, readEnd.get(), STDIN_FILENO);
    const int error = posix_spawn(&id_, shell.c_str(), &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) throw std::runtime_error("cannot start " + command);
}

Process::~Process() {
    signal(SIGKILL);
    exitStatus();
}

void Process::signal(int number) const {
    if (id_ != 0) kill(id_, number);
}

bool Process::running() const {
    siginfo_t ended{};
    return id_ != 0 && waitid(P_PID, id_, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 && ended.si_pid == 0;
}

int Process::exitStatus() {
    if (id_ != 0) waitpid(std::exchange(id_, 0), &status_, 0);
    return WIFEXITED(status_) ? WEXITSTATUS(status_) : -1;
}

ServerProcess::ServerProcess(const std::string& flags, const std::string& variables)
    : Process(fmt::format("'{}' --listen 127.0.0.1:0 --scene-store store {}", FARFRAME_SERVER_PROGRAM, flags),
              variables) {}

std::string ServerProcess::address() const {
    eventually([&] { return output("out").ends_with('\n') || !running(); });
    const std::string line = output("out");
    if (!line.ends_with('\n')) throw std::runtime_error("the server did not start: " + output("err"));
    return line.substr(line.rfind(' ') + 1, line.size() - line.rfind(' ') - 2);
}

std::string makeIdentity(const TemporaryFolder& folder, const std::string& name) {
    std::string path = folder.path() + "/" + name;
    Process openssl(
        fmt::format("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN={0} "
                    "-addext subjectAltName=IP:127.0.0.1 -out '{1}.pem' -keyout '{1}.key'",
                    name, path));
    if (openssl.exitStatus() != 0) throw std::runtime_error(openssl.output("err"));
    return path;
}

}  // namespace farframe::server::test
