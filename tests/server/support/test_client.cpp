#include "tests/server/support/test_client.h"

#include <google/protobuf/text_format.h>
#include <grpcpp/create_channel.h>
#include <zstd.h>

#include <thread>

#include "server/base/clock.h"
#include "server/base/crypto.h"
#include "tests/server/support/test_scenes.h"

namespace farframe::server::test {
namespace {

constexpr std::chrono::seconds kPatience{180};

template <typename Element>
double elementOf(const std::string& bytes, size_t index) {
    Element element;
    std::memcpy(&element, &bytes.at(index * sizeof element), sizeof element);
    return element;
}

uvec2 sizeOf(const v1::Size& size) {
    return {size.width(), size.height()};
}

void addPayload(Frame& frame, const v1::Payload& payload) {
    const uint32_t id = payload.subscription_id();
    if (payload.has_video()) frame.packets[id] = payload.video();
    if (payload.has_video_continued()) frame.packets.at(id).mutable_data()->append(payload.video_continued());
    if (payload.has_array()) frame.arrays[id].header = payload.array();
    if (payload.has_chunk()) frame.arrays.at(id).append(payload.chunk());
}

}  // namespace

void throwUnlessOk(const grpc::Status& status) {
    if (!status.ok()) throw Failure(status.error_code(), status.error_message());
}

void mergeText(const std::string& text, google::protobuf::Message& message) {
    if (!google::protobuf::TextFormat::MergeFromString(text, &message)) throw std::logic_error("cannot parse " + text);
}

void Array::append(const v1::Chunk& chunk) {
    bytes += chunk.raw();
    const std::string& zstd = chunk.zstd();
    if (zstd.empty()) return;
    const size_t start = bytes.size();
    bytes.resize(start + ZSTD_getFrameContentSize(zstd.data(), zstd.size()));
    if (ZSTD_isError(ZSTD_decompress(&bytes[start], bytes.size() - start, zstd.data(), zstd.size())) != 0) {
        throw std::runtime_error("a chunk is not a whole zstd frame");
    }
}

double Array::at(uint32_t x, uint32_t y, uint32_t channel) const {
    const size_t index = (size_t{y} * header.size().width() + x) * header.channels() + channel;
    if (header.type() == v1::Array::TYPE_UINT8) return elementOf<uint8_t>(bytes, index);
    return header.type() == v1::Array::TYPE_UINT32 ? elementOf<uint32_t>(bytes, index) : elementOf<float>(bytes, index);
}

Rgba Array::picture() const {
    if (header.form() != v1::FORM_PREVIEW) throw std::logic_error("not a preview");
    return {sizeOf(header.size()), {bytes.begin(), bytes.end()}};
}

Client::Client(const std::string& address, std::string token,
               const std::shared_ptr<grpc::ChannelCredentials>& credentials)
    : token_(std::move(token)) {
    grpc::ChannelArguments arguments;
    arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    channel = grpc::CreateCustomChannel(address, credentials, arguments);
    render = v1::RenderService::NewStub(channel);
    assets = v1::AssetService::NewStub(channel);
}

std::unique_ptr<grpc::ClientContext> Client::context() const {
    auto context = std::make_unique<grpc::ClientContext>();
    context->set_deadline(std::chrono::system_clock::now() + kPatience);
    if (!routingKey.empty()) context->AddMetadata("farframe-routing-key", routingKey);
    if (!token_.empty()) context->AddMetadata("authorization", "Bearer " + token_);
    return context;
}

std::vector<v1::ListSessionsResponse::Session> Client::sessions() const {
    const v1::ListSessionsResponse response = call(&RenderStub::ListSessions);
    return {response.sessions().begin(), response.sessions().end()};
}

bool Client::has(const std::string& content) const {
    v1::FindMissingRequest request;
    request.add_sha256(sha256(content));
    v1::FindMissingResponse response;
    throwUnlessOk(assets->FindMissing(context().get(), request, &response));
    return response.sha256().empty();
}

v1::FileRef Client::upload(const std::string& name, const std::string& content) const {
    v1::FileRef file;
    file.set_name(name);
    file.set_sha256(sha256(content));
    if (has(content)) return file;

    const auto call = context();
    v1::UploadResponse response;
    const auto writer = assets->Upload(call.get(), &response);
    v1::UploadRequest message;
    *message.mutable_header()->mutable_file() = file;
    message.mutable_header()->set_bytes(content.size());
    for (size_t offset = 0; writer->Write(message) && offset < content.size(); offset += message.data().size()) {
        message.set_data(content.substr(offset, 1 << 20));
    }
    writer->WritesDone();
    throwUnlessOk(writer->Finish());
    return file;
}

v1::View Client::barsView() const {
    auto view = parse<v1::View>(R"(
        size { width: 160 height: 48 }
        camera { eye { z: 10 } target {} pinhole { fx: 160 fy: 160 cx: 80 cy: 24 } }
        settings { key: 'quality' value: 'low' }
        settings { key: 'antialiasing' value: 'none' }  # jitter would move the surfaces that tests measure
        settings { key: 'exposure' value: '0' }  # metering would take frames to settle
        settings { key: 'adaptive' value: 'false' })");
    v1::SceneFiles& files = *view.mutable_scene()->mutable_files();
    *files.mutable_document() = upload("bars.gltf", barsDocument());
    (*files.mutable_resources())["bars.bin"] = upload("bars.bin", barsVertices());
    return view;
}

Dump Client::dump(const v1::DumpRequest& request) const {
    const auto call = context();
    const auto reader = render->Dump(call.get(), request);
    Dump dump;
    Array* last = nullptr;
    for (v1::DumpResponse message; reader->Read(&message);) {
        if (message.has_progress()) dump.progress.push_back(message.progress());
        if (message.has_header()) dump.header = message.header();
        if (message.has_array()) last = &(dump.arrays[message.array().address()] = {message.array()});
        if (message.has_chunk()) last->append(message.chunk());
    }
    throwUnlessOk(reader->Finish());
    return dump;
}

Dump Client::dump(const v1::View& view, const std::string& rest) const {
    v1::DumpRequest request;
    *request.mutable_still()->mutable_view() = view;
    return dump(parse(rest, request));
}

v1::ProbeResponse::Result Client::probe(const v1::ProbeRequest& request) const {
    const auto call = context();
    const auto reader = render->Probe(call.get(), request);
    v1::ProbeResponse::Result result;
    for (v1::ProbeResponse message; reader->Read(&message);) result = message.result();
    throwUnlessOk(reader->Finish());
    return result;
}

std::string Client::callRaw(const std::string& method, const std::string& request) const {
    // A message keeps the fields that it does not know, so an empty one can stand for any.
    using Any = v1::UploadResponse;
    const auto call = context();
    const std::unique_ptr<grpc::ClientReaderWriter<Any, Any>> stream(
        grpc::internal::ClientReaderWriterFactory<Any, Any>::Create(
            channel.get(), {method.c_str(), grpc::internal::RpcMethod::BIDI_STREAMING}, call.get()));
    Any message;
    message.ParseFromString(request);
    stream->WriteLast(message, {});
    if (stream->Read(&message)) return message.SerializeAsString();
    throwUnlessOk(stream->Finish());
    return {};
}

bool Client::healthy() const {
    return callRaw("/grpc.health.v1.Health/Check", "") == "\x08\x01";  // status: SERVING
}

Frame Receiver::next() {
    v1::StreamResponse message;
    while (!(message = read()).has_frame()) {
        if (message.has_opened()) sessionId = message.opened().session_id();
        if (message.has_progress()) progress.push_back(message.progress());
        if (message.has_description()) descriptions.push_back(message.description());
        if (message.has_payload()) addPayload(arriving_, message.payload());
        if (message.has_heartbeat() && ++heartbeats > 0 && answersHeartbeats) answerHeartbeat();
        if (message.has_rejection()) {
            throw Failure(static_cast<Code>(message.rejection().code()), message.rejection().message(), "rejection");
        }
    }
    Frame frame = std::exchange(arriving_, {});
    frame.message = message.frame();
    for (const auto& [id, packet] : frame.packets) {
        if (!decodes) break;
        const auto codec = static_cast<Codec>(packet.codec());
        Decoder& decoder = decoders_.try_emplace({id, codec}, codec).first->second;
        frame.pictures[id] = decoder.decode(packet.data(), sizeOf(packet.size()));
    }
    if (acknowledges) acknowledge(frame.info().number());
    return frame;
}

Frame Receiver::untilIdle() {
    Frame frame;
    while (!frame.message.idle()) frame = next();
    return frame;
}

LiveSession::LiveSession(const Client& client) {
    context_ = client.context();
    stream_ = client.render->Stream(context_.get());
}

LiveSession::LiveSession(const Client& client, const v1::View& view, const std::string& rest) : LiveSession(client) {
    v1::Input input;
    *input.mutable_view() = view;
    send(parse(rest, input));
}

uint64_t LiveSession::send(v1::Input input) {
    input.set_sequence(++sequence_);
    v1::StreamRequest request;
    *request.mutable_input() = std::move(input);
    write(request);
    return sequence_;
}

Frame LiveSession::answer() {
    Frame frame;
    while (frame.message.input_sequence() < sequence_) frame = next();
    return frame;
}

Frame LiveSession::ask(const std::string& input) {
    send(input);
    return answer();
}

Frame LiveSession::stepTo(v1::View view, const std::string& pipeline) {
    view.set_pipeline(pipeline);
    v1::Input input;
    input.set_step(true);
    *input.mutable_view() = std::move(view);
    send(std::move(input));
    return answer();
}

std::vector<Frame> LiveSession::whatElseComes() {
    std::this_thread::sleep_for(Seconds(0.4));
    send("size { width: 1 height: 1 }");
    std::vector<Frame> frames;
    try {
        while (true) frames.push_back(next());
    } catch (const Failure& failure) {
        if (failure.cause() != "rejection") throw;
    }
    return frames;
}

Watcher::Watcher(const Client& client, const std::string& invitation, const std::string& rest) {
    context_ = client.context();
    stream_ = client.render->Watch(context_.get());
    write(parse<v1::WatchRequest>(fmt::format("join {{ invitation: '{}' {} }}", invitation, rest)));
}

bool eventually(const std::function<bool()>& condition) {
    const Time deadline = currentTime() + kPatience / 2;
    while (!condition()) {
        if (currentTime() > deadline) return false;
        std::this_thread::sleep_for(Seconds(0.02));
    }
    return true;
}

}  // namespace farframe::server::test
