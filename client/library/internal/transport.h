#pragma once

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>
#include <grpcpp/support/channel_arguments.h>

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "client/library/connection.h"
#include "client/library/internal/local_files.h"
#include "client/library/internal/private_server.h"
#include "farframe/v1/asset_service.grpc.pb.h"
#include "farframe/v1/render_service.grpc.pb.h"

namespace farframe::client {

/// Each lane is a network connection of its own, so that dumps and uploads never queue in front of video.
enum class Lane { live, bulk };

bool isLoopback(const std::string& address);

/// What all calls to one server share. The library's inside: programs use Connection.
class Transport {
public:
    explicit Transport(ConnectionOptions options);

    const ConnectionOptions& options() const { return options_; }
    const std::string& address() const { return address_; }
    const std::string& token() const { return token_; }
    const std::string& routingKey() const { return routingKey_; }
    LocalFiles& files() { return files_; }

    /// A further network connection to the server, with these arguments besides the usual ones.
    std::shared_ptr<grpc::Channel> newChannel(const grpc::ChannelArguments& arguments) const;

    /// Uploads those of the views' files that the server lacks and this machine has.
    void upload(const std::vector<v1::View>& views, const Monitor& monitor);
    /// The same for a file that is in memory.
    void upload(const v1::FileRef& file, std::string_view content, const std::stop_token& stop);

private:
    friend class Call;

    using TakePiece = std::function<bool(std::string_view)>;

    std::set<std::string> findMissing(const std::set<std::string>& hashes, const std::stop_token& stop);
    /// `read` hands over the content in pieces of at most 1 MiB, for as long as they are taken.
    void uploadFile(const v1::FileRef& file, uint64_t bytes, const std::function<void(const TakePiece&)>& read,
                    const std::stop_token& stop);

    ConnectionOptions options_;
    std::optional<PrivateServer> privateServer_;
    std::string address_;
    std::string token_;
    std::string routingKey_;
    std::shared_ptr<grpc::Channel> liveChannel_;
    std::shared_ptr<grpc::Channel> bulkChannel_;
    LocalFiles files_;
};

/// One RPC: its metadata, its cancellation, and its failure as a sentence.
class Call {
public:
    /// `ticket` is a session's ID or an invitation, if the call has to reach the server that issued it.
    Call(Transport& transport, Lane lane, const std::stop_token& stop = {}, const std::string& ticket = {});

    grpc::ClientContext* context() { return &context_; }
    v1::RenderService::Stub render() const { return {channel_}; }
    v1::AssetService::Stub assets() const { return {channel_}; }

    /// Throws unless the status is OK.
    void check(const grpc::Status& status) const;

    /// Hands each of the stream's messages to `take`, then checks how it ended.
    template <typename Response, typename Stream>
    void readAll(Stream& stream, const std::function<void(Response&)>& take) {
        try {
            for (Response response; stream.Read(&response);) take(response);
        } catch (...) {
            context_.TryCancel();
            throw;
        }
        check(stream.Finish());
    }

private:
    const Transport& transport_;
    std::shared_ptr<grpc::Channel> channel_;
    grpc::ClientContext context_;
    std::stop_token stop_;
    std::stop_callback<std::function<void()>> onStop_;
};

}  // namespace farframe::client
