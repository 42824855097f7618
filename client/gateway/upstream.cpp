#include "client/gateway/upstream.h"

#include "client/gateway/methods.h"
#include "client/library/error.h"
#include "client/library/internal/transport.h"

namespace farframe::gateway {
namespace {

/// How much of a call's answers gRPC takes in before they are read. Left to itself, it would widen that at will.
constexpr int kWindowBytes = 2 << 20;

std::shared_ptr<grpc::Channel> boundedChannel(const client::Transport& transport) {
    grpc::ChannelArguments arguments;
    arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
    arguments.SetInt(GRPC_ARG_HTTP2_STREAM_LOOKAHEAD_BYTES, kWindowBytes);
    arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
    return transport.newChannel(arguments);
}

}  // namespace

Upstream::Upstream(client::Connection& connection)
    : connection_(connection),
      own_{connection.transport_->routingKey(), connection.transport_->token()},
      live_(boundedChannel(*connection.transport_)),
      bulk_(boundedChannel(*connection.transport_)),
      poller_([this] {
          void* tag = nullptr;
          for (bool ok = false; queue_.Next(&tag, &ok);) Completion (*static_cast<Completion*>(tag))(ok);
      }) {}

Upstream::~Upstream() {
    queue_.Shutdown();
}

bool Upstream::isOpenToAll() {
    grpc::ClientContext context;
    context.set_deadline(std::chrono::system_clock::now() + std::chrono::seconds(30));
    v1::GetServerInfoResponse info;
    const grpc::Status status = v1::RenderService::Stub(live_).GetServerInfo(&context, {}, &info);
    if (status.error_code() == grpc::UNAUTHENTICATED) return false;
    client::Call(*connection_.transport_, client::Lane::live).check(status);
    return true;
}

const std::shared_ptr<grpc::Channel>& Upstream::channelFor(std::string_view method) const {
    return method == kStreamMethod || method == kWatchMethod ? live_ : bulk_;
}

void Upstream::awaitRecovery(std::string_view method, Completion* done) {
    grpc::Channel& channel = *channelFor(method);
    if (channel.GetState(false) != GRPC_CHANNEL_TRANSIENT_FAILURE) return (*done)(true);
    channel.NotifyOnStateChange(GRPC_CHANNEL_TRANSIENT_FAILURE,
                                std::chrono::system_clock::now() + std::chrono::seconds(1), &queue_, done);
}

std::unique_ptr<grpc::GenericClientAsyncReaderWriter> Upstream::prepare(grpc::ClientContext& context,
                                                                        std::string_view method,
                                                                        const Credentials& credentials) {
    context.AddMetadata("farframe-routing-key", credentials.routingKey);
    if (!credentials.token.empty()) context.AddMetadata("authorization", "Bearer " + credentials.token);
    return grpc::GenericStub(channelFor(method)).PrepareCall(&context, std::string(method), &queue_);
}

std::string statusLine(const grpc::Status& status) {
    const std::string message = status.error_message();
    const int code = status.error_code();
    if (status.ok() || message.ends_with('.') || message.ends_with('?')) return fmt::format("{} {}", code, message);
    if (code == grpc::UNIMPLEMENTED) return fmt::format("{} The server does not know this call; update it.", code);
    if (code == grpc::RESOURCE_EXHAUSTED) return fmt::format("{} A message was too large.", code);
    return fmt::format("{} The gateway cannot reach the server.", int{grpc::UNAVAILABLE});
}

}  // namespace farframe::gateway
