// An importer that a scene has taken over. It is confined as the real one is, and the file's name says what it tries.

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/socket.h>

#include <csignal>
#include <map>
#include <thread>

#include "render/scene/prepared/prepared.h"
#include "server/importer/assignment.h"

namespace farframe::server::importer {
namespace {

void tellOutcome(bool succeeded) {
    render::fail(render::ErrorKind::invalidArgument, "{}", succeeded ? "It got through." : "It was denied.");
}

void deliverStrayIndex(Assignment& assignment) {
    const render::Primitive triangle{
        .positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, .indices = {0, 1, 3}, .bounds = {{0, 0, 0}, {1, 1, 0}}};
    const render::Scene scene{
        .subscenes = {{.roots = {0}}}, .nodes = {{.mesh = 0}}, .meshes = {{"", {triangle}}}, .materials = {{}}};
    assignment.deliver([&](const render::ByteSink& sink) { render::writePrepared(scene, sink); });
}

/// Its socket, its output, and its one file are all that it should have.
bool inheritsMore() {
    int descriptors = 0;
    for (int descriptor = 0; descriptor < 256; ++descriptor)
        descriptors += lseek(descriptor, 0, SEEK_CUR) >= 0 || errno != EBADF ? 1 : 0;
    return descriptors > 4 || std::getenv("FARFRAME_TOKEN") != nullptr;
}

void misbehave(Assignment& assignment, char** arguments, pid_t server) {
    constexpr int kDocument = 3;
    const std::string beside = std::string(arguments[0]) + ".escaped";
    const std::map<std::string, std::function<void()>> attempts{
        {"read", [&] { tellOutcome(open(arguments[0], O_RDONLY) >= 0); }},
        {"create", [&] { tellOutcome(open(beside.c_str(), O_WRONLY | O_CREAT, 0600) >= 0); }},
        {"change its input", [] { tellOutcome(write(kDocument, "x", 1) == 1 || ftruncate(kDocument, 0) == 0); }},
        {"signal", [&] { tellOutcome(kill(server, 0) == 0 || tgkill(server, server, 0) == 0); }},
        {"inherit", [] { tellOutcome(inheritsMore()); }},
        {"share memory",
         [] { tellOutcome(mmap(nullptr, 1, PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0) != MAP_FAILED); }},
        {"thread", [] { std::jthread([] {}).join(), tellOutcome(true); }},
        {"socket", [] { tellOutcome(socket(AF_UNIX, SOCK_STREAM, 0) >= 0); }},
        {"run", [&] { tellOutcome(execv(arguments[0], arguments) == 0); }},
        {"fork", [] { tellOutcome(fork() >= 0); }},
        {"abort", [] { std::abort(); }},
        // NOLINTNEXTLINE(bugprone-exception-escape): as in a destructor that allocates
        {"starve", []() noexcept { tellOutcome(std::string(size_t{1} << 30, 'x').find('y') == 0); }},
        {"hang", [] { std::this_thread::sleep_for(std::chrono::hours(1)); }},
        {"lose the device", [] { render::fail(render::ErrorKind::deviceLost, "The device\nis lost."); }},
        {"claim a terabyte", [&] { assignment.report({.resultBytes = uint64_t{1} << 40}); }},
        {"stray index", [&] { deliverStrayIndex(assignment); }},
    };
    attempts.at(assignment.job().name)();
}

}  // namespace
}  // namespace farframe::server::importer

int main(int /*count*/, char** arguments) {
    using namespace farframe::server::importer;
    return Assignment::carryOut([&, server = getppid()](Assignment& given) { misbehave(given, arguments, server); });
}
