#pragma once

#include <grpcpp/generic/generic_stub.h>

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <thread>

#include "client/gateway/admission.h"
#include "client/library/connection.h"

namespace farframe::gateway {

/// The server's side of the gateway: calls whose messages are only bytes.
class Upstream {
public:
    /// The tag of each operation. It is called on a thread of the Upstream's, with whether the operation succeeded.
    using Completion = std::function<void(bool)>;

    explicit Upstream(client::Connection& connection);
    ~Upstream();

    /// Those with which the connection itself calls.
    const Credentials& own() const { return own_; }
    /// Whether the server answers a call that has no token. Throws if it cannot be reached.
    bool isOpenToAll();

    /// A channel that has failed refuses calls until its next attempt succeeds, and that needs somebody to wait on it.
    void awaitRecovery(std::string_view method, Completion* done);
    std::unique_ptr<grpc::GenericClientAsyncReaderWriter> prepare(grpc::ClientContext& context, std::string_view method,
                                                                  const Credentials& credentials);

private:
    const std::shared_ptr<grpc::Channel>& channelFor(std::string_view method) const;

    client::Connection& connection_;
    Credentials own_;
    std::shared_ptr<grpc::Channel> live_;
    std::shared_ptr<grpc::Channel> bulk_;
    grpc::CompletionQueue queue_;
    std::jthread poller_;
};

/// "CODE MESSAGE", which ends a call. gRPC's own messages name addresses behind the gateway, and are replaced.
std::string statusLine(const grpc::Status& status);

}  // namespace farframe::gateway
