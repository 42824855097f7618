#include "tests/server/support/link_proxy.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>

#include <array>
#include <deque>
#include <list>
#include <vector>

#include "server/base/clock.h"
#include "server/rpc/address.h"

namespace farframe::server::test {
namespace {

constexpr size_t kPacketBytes = 1500;
/// A router with far too much buffer, which is what turns too high a bitrate into latency.
constexpr size_t kQueuedPackets = 2000;

sockaddr_in loopback(int port) {
    return {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

File withoutDelay(int socket) {
    const int on = 1;
    setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    return File(socket);
}

File connectToLoopback(int port) {
    File socket = withoutDelay(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
    const sockaddr_in address = loopback(port);
    if (connect(socket.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) return File();
    return socket;
}

/// One direction of a connection.
struct Lane {
    File from;
    std::deque<std::pair<Time, std::string>> packets;  // with their times of arrival
    Time wireFreeAt;
    bool closed = false;

    bool wantsData() const { return !closed && packets.size() < kQueuedPackets; }

    void take(const LinkProxy& link) {
        std::array<char, kPacketBytes> bytes{};
        while (wantsData()) {
            const ssize_t count = recv(from.get(), bytes.data(), bytes.size(), MSG_DONTWAIT);
            closed = count == 0 || (count < 0 && errno != EAGAIN);
            if (count <= 0) return;
            wireFreeAt = std::max(wireFreeAt, currentTime()) + Seconds(8.0 * count / link.bitsPerSecond);
            packets.emplace_back(wireFreeAt + Seconds(link.roundTripSeconds / 2), std::string(bytes.data(), count));
        }
    }

    /// Returns whether the lane is still open.
    bool deliver(const File& to) {
        while (!packets.empty() && packets.front().first <= currentTime()) {
            std::string& bytes = packets.front().second;
            const ssize_t count = send(to.get(), bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
            if (count < 0) return errno == EAGAIN;
            if (bytes.erase(0, count).empty()) packets.pop_front();
        }
        return !closed || !packets.empty();
    }
};

}  // namespace

LinkProxy::LinkProxy(const std::string& server)
    : serverPort_(Address::parse(server).port), listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    address_ = Address{"127.0.0.1", bindToLoopback(listener_)}.text();
    if (listen(listener_.get(), 16) != 0) throw std::runtime_error("the proxy cannot listen");
    thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
}

void LinkProxy::run(const std::stop_token& stop) {
    std::list<std::array<Lane, 2>> connections;
    while (!stop.stop_requested()) {
        std::vector<pollfd> sources{{listener_.get(), POLLIN}};
        for (const auto& lanes : connections) {
            for (const Lane& lane : lanes) sources.push_back({lane.wantsData() ? lane.from.get() : -1, POLLIN});
        }
        poll(sources.data(), sources.size(), 1);
        if (cutting_.exchange(false)) connections.clear();
        if (sources[0].revents != 0) {
            connections.push_back({Lane{withoutDelay(accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC))},
                                   Lane{connectToLoopback(serverPort_)}});
        }
        connections.remove_if([&](std::array<Lane, 2>& lanes) {
            for (Lane& lane : lanes) lane.take(*this);
            return !stalled && !(lanes[0].deliver(lanes[1].from) && lanes[1].deliver(lanes[0].from));
        });
    }
}

std::string httpGet(int port, const std::string& path) {
    const File socket = connectToLoopback(port);
    const std::string request = "GET " + path + " HTTP/1.0\r\n\r\n";
    send(socket.get(), request.data(), request.size(), MSG_NOSIGNAL);
    std::string answer;
    std::array<char, kPacketBytes> bytes{};
    for (ssize_t count = 0; (count = recv(socket.get(), bytes.data(), bytes.size(), 0)) > 0;) {
        answer.append(bytes.data(), count);
    }
    return answer;
}

double readMetric(int port, const std::string& name) {
    const std::string page = httpGet(port, "/metrics");
    const size_t line = page.find("\n" + name);
    return line == std::string::npos ? 0 : std::stod(page.substr(page.find(' ', line)));
}

int bindToLoopback(const File& socket) {
    sockaddr_in address = loopback(0);
    socklen_t size = sizeof address;
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    if (bind(socket.get(), generic, size) != 0 || getsockname(socket.get(), generic, &size) != 0) {
        throw std::runtime_error("cannot bind to a port");
    }
    return ntohs(address.sin_port);
}

int freePort() {
    return bindToLoopback(File(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)));
}

}  // namespace farframe::server::test
