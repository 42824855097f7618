#pragma once

#include <grpcpp/server_context.h>
#include <grpcpp/support/server_interceptor.h>

#include <atomic>
#include <functional>

#include "server/rpc/access.h"
#include "server/session/engine.h"

namespace farframe::server {

struct Caller {
    std::string owner;
    std::string routingKey;
};

/// Every call of ours goes through here: it checks the token, and turns whatever is thrown into a status.
class FrontDesk {
public:
    FrontDesk(Engine& engine, const Access& access) : engine_(&engine), access_(&access) {}

    grpc::Status serve(const grpc::ServerContextBase& context, const std::function<void(const Caller&)>& work);
    /// How many calls are being served.
    int callCount() const { return callCount_; }

    /// Throws if the client has gone or the server is stopping.
    void checkStillWanted(const grpc::ServerContextBase& context) const;

    /// Guards gRPC's own reflection service, whose handlers we cannot wrap.
    std::unique_ptr<grpc::experimental::ServerInterceptorFactoryInterface> reflectionGuard() const;

private:
    Caller identify(const grpc::ServerContextBase& context) const;

    Engine* engine_;
    const Access* access_;
    std::atomic<int> callCount_ = 0;
};

/// Writes to a server stream, and throws if the client has gone.
template <typename Writer, typename Message>
void writeOrThrow(Writer& writer, const Message& message) {
    if (!writer.Write(message)) refuse(Code::CANCELLED, "The client has gone.");
}

}  // namespace farframe::server
