#include "server/rpc/listener.h"

#include <fcntl.h>
#include <grpcpp/server_context.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>

#include "server/base/failure.h"
#include "server/rpc/call.h"

namespace farframe::server {
namespace {

/// The longest wait for a connection, and the pause between tries after a shortage.
constexpr int kListenerPauseMs = 100;
/// A sweep looks at every connection, which is too much for each of a thousand that arrive at once.
constexpr Seconds kBetweenSweeps(0.05);

class UseMarker : public grpc::experimental::Interceptor {
public:
    UseMarker(Connections& connections, const Access& access, const grpc::ServerContextBase& context)
        : connections_(&connections), access_(&access), context_(&context) {}

    void Intercept(grpc::experimental::InterceptorBatchMethods* batch) override {
        using grpc::experimental::InterceptionHookPoints;
        if (batch->QueryInterceptionHookPoint(InterceptionHookPoints::POST_RECV_INITIAL_METADATA)) {
            if (access_->ownerOf(headerOf(*context_, "authorization"))) use_ = connections_->use(context_->peer());
        }
        batch->Proceed();
    }

private:
    Connections* connections_;
    const Access* access_;
    const grpc::ServerContextBase* context_;
    Connections::Use use_;
};

class UseTracker : public grpc::experimental::ServerInterceptorFactoryInterface {
public:
    UseTracker(Connections& connections, const Access& access) : connections_(&connections), access_(&access) {}

    grpc::experimental::Interceptor* CreateServerInterceptor(grpc::experimental::ServerRpcInfo* call) override {
        return new UseMarker(*connections_, *access_, *call->server_context());
    }

private:
    Connections* connections_;
    const Access* access_;
};

/// Other errors of `accept` are about one connection, which has gone already.
std::string describeShortage(int error) {
    if (error != EMFILE && error != ENFILE && error != ENOBUFS && error != ENOMEM) return {};
    return fmt::format("Connections have to wait ({}); raise the limit on open files, as with LimitNOFILE.",
                       describeErrno(error));
}

}  // namespace

Listener::Listener(std::vector<File> sockets, std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> acceptor,
                   Connections& connections, Report report)
    : sockets_(std::move(sockets)),
      acceptor_(std::move(acceptor)),
      connections_(&connections),
      report_(std::move(report)),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

Listener::~Listener() {
    thread_.request_stop();
    for (const File& socket : sockets_) shutdown(socket.get(), SHUT_RD);  // which ends the wait
}

void Listener::run(const std::stop_token& stop) {
    std::vector<pollfd> waiting;
    waiting.reserve(sockets_.size());
    for (const File& socket : sockets_) waiting.push_back({socket.get(), POLLIN});
    std::string reported;
    Time sweptAt = kLongAgo;
    for (std::string shortage; !stop.stop_requested();) {
        // In a shortage the sockets stay readable, and waiting on them would spin.
        poll(waiting.data(), shortage.empty() ? waiting.size() : 0, kListenerPauseMs);
        if (connections_->size() >= connections_->most() || currentTime() - sweptAt > kBetweenSweeps) {
            connections_->sweep();
            sweptAt = currentTime();
        }
        shortage.clear();
        for (const File& socket : sockets_) {
            if (shortage.empty()) shortage = acceptFrom(socket);
        }
        std::string trouble = shortage;
        if (!connections_->hasRoom()) {
            trouble = fmt::format("All {} connections are in use; raise --max-connections.", connections_->most());
        }
        if (trouble != reported) report_(reported = trouble);
    }
}

/// Returns what is short, if anything. Linux says so whether or not a connection is waiting.
std::string Listener::acceptFrom(const File& socket) {
    sockaddr_storage peer{};
    socklen_t size = sizeof peer;
    File accepted(accept4(socket.get(), reinterpret_cast<sockaddr*>(&peer), &size, SOCK_CLOEXEC | SOCK_NONBLOCK));
    if (!accepted) return describeShortage(errno);
    const int on = 1;
    setsockopt(accepted.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);

    grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters handover;
    handover.listener_fd = socket.get();
    handover.fd = fcntl(accepted.get(), F_DUPFD_CLOEXEC, 0);
    if (handover.fd < 0) return describeShortage(errno);
    if (connections_->add(std::move(accepted), peer)) {
        acceptor_->HandleNewConnection(&handover);
    } else {
        close(handover.fd);
    }
    return {};
}

std::unique_ptr<grpc::experimental::ServerInterceptorFactoryInterface> trackUse(Connections& connections,
                                                                                const Access& access) {
    return std::make_unique<UseTracker>(connections, access);
}

}  // namespace farframe::server
