#pragma once

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>
#include <grpcpp/security/credentials.h>

#include <cstring>
#include <map>
#include <mutex>
#include <optional>

#include "farframe/v1/asset_service.grpc.pb.h"
#include "farframe/v1/render_service.grpc.pb.h"
#include "server/self_test/pictures.h"

// A client written from the .proto files alone, so that the tests check the protocol and not our client library.
// A status other than OK is thrown as a Failure.
namespace farframe::server::test {

void throwUnlessOk(const grpc::Status& status);

/// Reads protobuf's text format.
void mergeText(const std::string& text, google::protobuf::Message& message);

template <typename Message>
Message parse(const std::string& text, Message base = {}) {
    mergeText(text, base);
    return base;
}

struct Array {
    v1::Array header;
    std::string bytes;

    void append(const v1::Chunk& chunk);
    /// Of layer 0, whatever its type.
    double at(uint32_t x, uint32_t y, uint32_t channel = 0) const;
    Rgba picture() const;
};

struct Dump {
    std::vector<v1::Progress> progress;
    v1::DumpResponse::Header header;
    std::map<std::string, Array> arrays;
};

class Client {
public:
    explicit Client(const std::string& address, std::string token = {},
                    const std::shared_ptr<grpc::ChannelCredentials>& credentials = grpc::InsecureChannelCredentials());

    std::unique_ptr<grpc::ClientContext> context() const;

    /// Calls one of RenderService's unary methods.
    template <typename Request, typename Response>
    Response call(grpc::Status (v1::RenderService::Stub::*method)(grpc::ClientContext*, const Request&, Response*),
                  const std::string& request = {}) const {
        Response response;
        throwUnlessOk(((*render).*method)(context().get(), parse<Request>(request), &response));
        return response;
    }

    std::vector<v1::ListSessionsResponse::Session> sessions() const;
    bool has(const std::string& content) const;
    v1::FileRef upload(const std::string& name, const std::string& content) const;
    /// Uploads the bars, and looks straight at them: 16 pixels to a unit, with the origin at pixel corner (80, 24).
    v1::View barsView() const;

    Dump dump(const v1::DumpRequest& request) const;
    /// `rest` is more of the request, as text.
    Dump dump(const v1::View& view, const std::string& rest) const;
    v1::ProbeResponse::Result probe(const v1::ProbeRequest& request) const;
    /// Calls any method with one message, and returns the first that comes back.
    std::string callRaw(const std::string& method, const std::string& request) const;
    bool healthy() const;

    std::string routingKey = "route-1";
    std::shared_ptr<grpc::Channel> channel;
    std::unique_ptr<v1::RenderService::Stub> render;
    std::unique_ptr<v1::AssetService::Stub> assets;

private:
    std::string token_;
};

using RenderStub = v1::RenderService::Stub;

struct Frame {
    const v1::FrameInfo& info() const { return message.info(); }

    v1::Frame message;
    std::map<uint32_t, v1::VideoPacket> packets;
    std::map<uint32_t, Rgba> pictures;  // decoded
    std::map<uint32_t, Array> arrays;
};

/// What sessions and spectators have in common: it puts frames together, decodes them, and answers heartbeats.
class Receiver {
public:
    virtual ~Receiver() = default;

    /// Throws a rejection as well as the stream's end.
    Frame next();
    Frame untilIdle();
    virtual void acknowledge(uint64_t number) = 0;

    bool decodes = true;
    bool acknowledges = true;
    bool answersHeartbeats = true;
    std::string sessionId;
    std::vector<v1::Progress> progress;
    std::vector<v1::Description> descriptions;
    int heartbeats = 0;

protected:
    /// Throws at the stream's end.
    virtual v1::StreamResponse read() = 0;
    virtual void answerHeartbeat() = 0;

private:
    std::map<std::pair<uint32_t, Codec>, Decoder> decoders_;
    Frame arriving_;  // a rejection may come in the midst of it
};

/// Destroying it cancels the call.
template <typename Request, typename Response>
class Call : public Receiver {
public:
    ~Call() override { context_->TryCancel(); }

    /// One other thread may send while this one reads.
    void write(const Request& request) {
        const std::scoped_lock lock(writing_);
        stream_->Write(request);
    }
    void acknowledge(uint64_t number) override {
        Request request;
        request.mutable_acknowledgement()->set_frame_number(number);
        write(request);
    }
    /// Says that no more will be sent.
    void finish() { stream_->WritesDone(); }

protected:
    v1::StreamResponse read() override {
        Response response;
        if (!stream_->Read(&response)) {
            throwUnlessOk(stream_->Finish());
            refuse(Code::OK, "The stream has ended.");
        }
        if constexpr (std::is_same_v<Response, v1::WatchResponse>) {
            return response.event();
        } else {
            return response;
        }
    }
    void answerHeartbeat() override { write(parse<Request>("heartbeat {}")); }

    std::unique_ptr<grpc::ClientContext> context_;
    std::unique_ptr<grpc::ClientReaderWriter<Request, Response>> stream_;
    std::mutex writing_;
};

class LiveSession : public Call<v1::StreamRequest, v1::StreamResponse> {
public:
    /// Sends nothing yet.
    explicit LiveSession(const Client& client);
    /// `rest` is more of the first input, as text.
    LiveSession(const Client& client, const v1::View& view, const std::string& rest = {});

    /// Numbers the input, and returns its sequence.
    uint64_t send(v1::Input input);
    uint64_t send(const std::string& input) { return send(parse<v1::Input>(input)); }
    /// The first frame that reflects the last input.
    Frame answer();
    Frame ask(const std::string& input);
    /// Sends `view` with that pipeline and a step, and returns the answer.
    Frame stepTo(v1::View view, const std::string& pipeline);
    /// The frames that come within a while. A rejected input marks its end.
    std::vector<Frame> whatElseComes();
    /// `session_id: "..."`, for requests as text.
    std::string idField() const { return "session_id: '" + sessionId + "' "; }

private:
    uint64_t sequence_ = 0;
};

class Watcher : public Call<v1::WatchRequest, v1::WatchResponse> {
public:
    Watcher(const Client& client, const std::string& invitation, const std::string& rest = {});
};

/// Checks now and then, and gives up only after a time that no load explains.
bool eventually(const std::function<bool()>& condition);

}  // namespace farframe::server::test
