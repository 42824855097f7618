#include "client/library/internal/transport.h"

#include <grpc/support/log.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cstdlib>
#include <mutex>
#include <set>
#include <sstream>

#include "client/library/error.h"
#include "client/library/internal/link_failure.h"
#include "client/library/support/files.h"
#include "client/library/support/text.h"
#include "common/text_encoding.h"
#include "common/token_line.h"

namespace farframe::client {
namespace {

constexpr int kLongestBackoffMs = 500;

bool usesTls(const ConnectionOptions& options) {
    return options.tls || !options.authorityFile.empty() || !options.certificateFile.empty() ||
           !options.keyFile.empty();
}

void checkAddress(const std::string& address) {
    const size_t colon = address.rfind(':');
    uint16_t port = 0;
    const char* end = address.data() + address.size();
    if (colon != std::string::npos && colon > 0 && address.find('/') == std::string::npos &&
        std::from_chars(address.data() + colon + 1, end, port).ptr == end && port != 0) {
        return;
    }
    fail(grpc::INVALID_ARGUMENT, "{} is not a server's address; write HOST:PORT, such as 127.0.0.1:50051.",
         quote(address));
}

bool isHeaderText(std::string_view text) {
    return std::ranges::all_of(text, [](char letter) { return letter >= ' ' && letter <= '~'; });
}

/// The first line that is neither empty nor a comment, so that a server's own token file will do.
std::string firstToken(const std::string& text) {
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        if (const std::string_view token = tokenInLine(line); !token.empty()) return std::string(token);
    }
    return {};
}

std::string readToken(const std::string& file) {
    const char* variable = std::getenv("FARFRAME_TOKEN");
    if (file.empty() && (variable == nullptr || *variable == '\0')) return {};
    std::string token = firstToken(file.empty() ? plainText(variable) : readText(file, 1 << 16));
    if (token.empty() || !isHeaderText(token)) {
        fail(grpc::INVALID_ARGUMENT, "{} holds no token; it should be one line of printable ASCII.",
             file.empty() ? "FARFRAME_TOKEN" : quote(file));
    }
    return token;
}

std::string readPem(const std::string& file) {
    if (file.empty()) return {};
    std::string text = readText(file, 1 << 24);
    if (text.find("-----BEGIN ") == std::string::npos)
        fail(grpc::INVALID_ARGUMENT, "{} is not a PEM file; convert it with openssl.", quote(file));
    return text;
}

std::shared_ptr<grpc::ChannelCredentials> channelCredentials(const ConnectionOptions& options) {
    if (!usesTls(options)) return grpc::InsecureChannelCredentials();
    if (options.certificateFile.empty() != options.keyFile.empty())
        fail(grpc::INVALID_ARGUMENT, "A client certificate needs its key; give both --tls-cert and --tls-key.");
    return grpc::SslCredentials({.pem_root_certs = readPem(options.authorityFile),
                                 .pem_private_key = readPem(options.keyFile),
                                 .pem_cert_chain = readPem(options.certificateFile)});
}

std::shared_ptr<grpc::Channel> openChannel(const std::string& address,
                                           const std::shared_ptr<grpc::ChannelCredentials>& credentials,
                                           grpc::ChannelArguments arguments = {}) {
    arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
    arguments.SetMaxReceiveMessageSize(64 << 20);
    arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
    arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, kLongestBackoffMs);
    arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 10'000);  // despite its name, the time allowed to connect
    arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 10'000);
    arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
    if (isLoopback(address)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    return grpc::CreateCustomChannel("dns:///" + address, credentials, arguments);
}

/// gRPC logs each failed handshake, which would bury the sentence that explains it.
void quietenGrpc() {
    static std::once_flag once;
    std::call_once(once, [] {
        if (std::getenv("GRPC_VERBOSITY") == nullptr) gpr_set_log_function([](gpr_log_func_args*) {});
    });
}

std::set<std::string> hashesIn(const std::vector<v1::View>& views) {
    std::set<std::string> hashes;
    const auto addScene = [&](const v1::SceneSource& scene) {
        if (scene.has_files()) hashes.insert(scene.files().document().sha256());
        for (const auto& [uri, file] : scene.files().resources()) hashes.insert(file.sha256());
    };
    for (const v1::View& view : views) {
        if (view.has_environment()) hashes.insert(view.environment().sha256());
        addScene(view.scene());
        for (const auto& [slot, addition] : view.edits().additions()) addScene(addition.model());
    }
    return hashes;
}

}  // namespace

bool isLoopback(const std::string& address) {
    return address.starts_with("127.") || address.starts_with("localhost:") || address.starts_with("[::1]");
}

Transport::Transport(ConnectionOptions options) : options_(std::move(options)), routingKey_(randomText(12)) {
    quietenGrpc();
    if (options_.server.empty()) {
        if (usesTls(options_)) fail(grpc::INVALID_ARGUMENT, "TLS is for a running server; name one with --server.");
        address_ = privateServer_.emplace().address();
        token_ = privateServer_->token();
    } else {
        checkAddress(options_.server);
        address_ = options_.server;
        token_ = readToken(options_.tokenFile);
    }
    const auto credentials = channelCredentials(options_);
    liveChannel_ = openChannel(address_, credentials);
    bulkChannel_ = openChannel(address_, credentials);
}

std::shared_ptr<grpc::Channel> Transport::newChannel(const grpc::ChannelArguments& arguments) const {
    return openChannel(address_, channelCredentials(options_), arguments);
}

std::set<std::string> Transport::findMissing(const std::set<std::string>& hashes, const std::stop_token& stop) {
    if (hashes.empty()) return {};
    v1::FindMissingRequest request;
    request.mutable_sha256()->Add(hashes.begin(), hashes.end());
    v1::FindMissingResponse response;
    Call call(*this, Lane::bulk, stop);
    call.check(call.assets().FindMissing(call.context(), request, &response));
    std::set<std::string> missing(response.sha256().begin(), response.sha256().end());
    std::erase_if(missing, [&](const std::string& hash) { return !hashes.contains(hash); });
    return missing;
}

void Transport::upload(const std::vector<v1::View>& views, const Monitor& monitor) {
    std::vector<LocalFile> missing;
    uint64_t total = 0;
    for (const std::string& hash : findMissing(hashesIn(views), monitor.stop)) {
        std::optional<LocalFile> file = files_.find(hash);
        if (!file) continue;
        total += file->bytes;
        missing.push_back(std::move(*file));
    }
    uint64_t sent = 0;
    for (const LocalFile& file : missing) {
        const auto read = [&](const TakePiece& take) {
            const auto takeAndReport = [&](std::string_view piece) {
                monitor.progress("uploading", sent += piece.size(), total);
                return take(piece);
            };
            readInPieces(file.path, takeAndReport, file.bytes);
        };
        uploadFile(file.reference, file.bytes, read, monitor.stop);
    }
}

void Transport::upload(const v1::FileRef& file, std::string_view content, const std::stop_token& stop) {
    constexpr size_t kPieceBytes = 1 << 20;
    if (findMissing({file.sha256()}, stop).empty()) return;
    const auto read = [&](const TakePiece& take) {
        for (size_t at = 0; at < content.size() && take(content.substr(at, kPieceBytes));) at += kPieceBytes;
    };
    uploadFile(file, content.size(), read, stop);
}

void Transport::uploadFile(const v1::FileRef& file, uint64_t bytes, const std::function<void(const TakePiece&)>& read,
                           const std::stop_token& stop) {
    Call call(*this, Lane::bulk, stop);
    v1::UploadResponse response;
    const auto stream = call.assets().Upload(call.context(), &response);
    v1::UploadRequest request;
    *request.mutable_header()->mutable_file() = file;
    request.mutable_header()->set_bytes(bytes);
    stream->Write(request);
    read([&](std::string_view piece) {
        request.set_data(piece.data(), piece.size());
        return stream->Write(request);
    });
    stream->WritesDone();
    call.check(stream->Finish());
}

Call::Call(Transport& transport, Lane lane, const std::stop_token& stop, const std::string& ticket)
    : transport_(transport),
      channel_(lane == Lane::live ? transport.liveChannel_ : transport.bulkChannel_),
      stop_(stop),
      onStop_(stop, [this] { context_.TryCancel(); }) {
    const size_t dot = ticket.find('.');
    const bool routed = dot != std::string::npos && dot > 0 && dot <= 64 && isHeaderText(ticket);
    context_.AddMetadata("farframe-routing-key", routed ? ticket.substr(0, dot) : transport.routingKey_);
    if (!transport.token_.empty()) context_.AddMetadata("authorization", "Bearer " + transport.token_);

    // A channel that has failed refuses calls until its next attempt succeeds, and that needs somebody to wait on it.
    if (channel_->GetState(false) == GRPC_CHANNEL_TRANSIENT_FAILURE && !stop.stop_requested())
        channel_->WaitForConnected(std::chrono::system_clock::now() + std::chrono::milliseconds(2 * kLongestBackoffMs));
}

void Call::check(const grpc::Status& status) const {
    if (status.ok()) return;
    if (stop_.stop_requested()) fail(grpc::CANCELLED, "Cancelled.");
    const grpc::StatusCode code = status.error_code();
    const std::string message = status.error_message();
    const bool serversOwn = message.ends_with('.') || message.ends_with('?');
    if (serversOwn) throw Error(code, printable(message));
    if (code == grpc::UNAVAILABLE || code == grpc::CANCELLED || code == grpc::UNKNOWN ||
        message.find("RST_STREAM") != std::string::npos) {
        throw Error(grpc::UNAVAILABLE, explainLinkFailure(message, transport_.address_, usesTls(transport_.options_)));
    }
    if (code == grpc::UNIMPLEMENTED && message.empty())
        fail(code, "{} does not know this call; check that it is a current farframe-server.",
             printable(transport_.address_));
    fail(code, "{} refused the call: {}.", printable(transport_.address_), printable(message));
}

}  // namespace farframe::client
