#include "client/library/connection.h"

#include <algorithm>
#include <filesystem>

#include "client/library/error.h"
#include "client/library/internal/array_assembler.h"
#include "client/library/internal/transport.h"
#include "client/library/support/text.h"

namespace farframe::client {
namespace {

template <typename Request, typename Response>
Response callUnary(Transport& transport,
                   grpc::Status (v1::RenderService::Stub::*method)(grpc::ClientContext*, const Request&, Response*),
                   const Request& request = {}, const std::string& ticket = {}) {
    Call call(transport, Lane::live, {}, ticket);
    Response response;
    call.check((call.render().*method)(call.context(), request, &response));
    return response;
}

/// Makes a call whose answers start with progress reports. If the server has lost the view's files since they were
/// opened, it sends them and tries once more.
template <typename Request, typename Response, typename Take>
void callWithProgress(Transport& transport,
                      std::unique_ptr<grpc::ClientReader<Response>> (v1::RenderService::Stub::*method)(
                          grpc::ClientContext*, const Request&),
                      const Request& request, const v1::View& view, const std::string& ticket, const Monitor& monitor,
                      const Take& take) {
    const auto attempt = [&] {
        Call call(transport, Lane::bulk, monitor.stop, ticket);
        call.readAll<Response>(*(call.render().*method)(call.context(), request), [&](Response& response) {
            if (!response.has_progress()) return take(response);
            if (monitor.onProgress) monitor.onProgress(response.progress());
        });
    };
    try {
        attempt();
    } catch (const Error& error) {
        if (error.code() != grpc::FAILED_PRECONDITION) throw;
        transport.upload({view}, monitor);
        attempt();
    }
}

}  // namespace

const Array& Dump::at(std::string_view address) const {
    const auto found = std::ranges::find(arrays, address, [](const Array& array) { return array.info.address(); });
    if (found == arrays.end()) fail(grpc::NOT_FOUND, "The dump holds no {}; add a tap for it.", quote(address));
    return *found;
}

bool seesThrough(const v1::ProbeResponse::Result& probe) {
    return probe.has_front_surface() &&
           probe.front_surface().SerializeAsString() != probe.surface().SerializeAsString();
}

Connection::Connection(const ConnectionOptions& options) : transport_(std::make_unique<Transport>(options)) {}

Connection::~Connection() = default;

const ConnectionOptions& Connection::options() const {
    return transport_->options();
}

const std::string& Connection::address() const {
    return transport_->address();
}

v1::GetServerInfoResponse Connection::serverInfo() {
    return callUnary(*transport_, &v1::RenderService::Stub::GetServerInfo);
}

v1::ListSettingsResponse Connection::settings() {
    return callUnary(*transport_, &v1::RenderService::Stub::ListSettings);
}

v1::ListSessionsResponse Connection::sessions() {
    return callUnary(*transport_, &v1::RenderService::Stub::ListSessions);
}

void Connection::closeSession(const std::string& sessionId) {
    v1::CloseSessionRequest request;
    request.set_session_id(sessionId);
    callUnary(*transport_, &v1::RenderService::Stub::CloseSession, request, sessionId);
}

std::string Connection::invite(const std::string& sessionId) {
    v1::InviteRequest request;
    request.set_session_id(sessionId);
    return callUnary(*transport_, &v1::RenderService::Stub::Invite, request, sessionId).invitation();
}

v1::ListScenesResponse Connection::scenes() {
    Call call(*transport_, Lane::live);
    v1::ListScenesResponse response;
    call.check(call.assets().ListScenes(call.context(), {}, &response));
    return response;
}

v1::SceneSource Connection::openScene(const std::string& pathOrName, const Monitor& monitor) {
    const auto isServersScene = [&] {
        std::error_code error;
        if (std::filesystem::is_regular_file(pathOrName, error)) return false;
        // An unknown plain word goes to the server too, which suggests the nearest name.
        if (pathOrName.find_first_of("./") == std::string::npos) return printable(pathOrName) == pathOrName;
        return std::ranges::count(scenes().scenes(), pathOrName, &v1::ListScenesResponse::Entry::name) > 0;
    };
    v1::View view;
    if (isServersScene()) {
        if (!pathOrName.empty()) view.mutable_scene()->set_name(pathOrName);
    } else {
        *view.mutable_scene()->mutable_files() = transport_->files().addScene(pathOrName, monitor);
        transport_->upload({view}, monitor);
    }
    return view.scene();
}

v1::FileRef Connection::openEnvironment(const std::string& path, const Monitor& monitor) {
    v1::View view;
    *view.mutable_environment() = transport_->files().add(path, monitor);
    transport_->upload({view}, monitor);
    return view.environment();
}

std::string Connection::pathOf(const v1::FileRef& file) const {
    return transport_->files().find(file.sha256()).value_or(LocalFile{}).path;
}

std::string Connection::exportScene(const std::string& name, const Monitor& monitor) {
    v1::ExportSceneRequest request;
    request.set_name(name);
    std::string glb;
    Call call(*transport_, Lane::bulk, monitor.stop);
    call.readAll<v1::ExportSceneResponse>(*call.assets().ExportScene(call.context(), request), [&](auto& response) {
        glb += response.data();
        monitor.progress("downloading", glb.size(), 0);
    });
    return glb;
}

v1::Description Connection::describe(const v1::View& view, const Monitor& monitor) {
    v1::DescribeRequest request;
    *request.mutable_view() = view;
    v1::Description description;
    callWithProgress(*transport_, &v1::RenderService::Stub::Describe, request, view, {}, monitor,
                     [&](const v1::DescribeResponse& response) { description = response.description(); });
    return description;
}

Dump Connection::dump(const v1::DumpRequest& request, const Monitor& monitor) {
    Dump result;
    dump(request,
         {.onHeader = [&](const v1::DumpResponse::Header& header) { result.header = header; },
          .onArray = [&](Array array) { result.arrays.push_back(std::move(array)); }},
         monitor);
    return result;
}

void Connection::dump(const v1::DumpRequest& request, const DumpReceiver& receiver, const Monitor& monitor) {
    ArrayAssembler assembler;
    std::optional<uint32_t> expected;
    uint32_t received = 0;
    const auto take = [&](const v1::DumpResponse& response) {
        std::optional<Array> array;
        if (response.has_header()) {
            expected = response.header().array_count();
            if (receiver.onHeader) receiver.onHeader(response.header());
        } else if (response.has_array()) {
            monitor.progress("receiving buffers", received, expected.value_or(0));
            array = assembler.begin(response.array());
        } else if (response.has_chunk()) {
            array = assembler.add(response.chunk());
        }
        if (!array) return;
        ++received;
        if (receiver.onArray) receiver.onArray(std::move(*array));
    };
    callWithProgress(*transport_, &v1::RenderService::Stub::Dump, request, request.still().view(), request.session_id(),
                     monitor, take);
    if (expected != received) fail(grpc::DATA_LOSS, "The dump ended before all its buffers had come; try again.");
}

v1::ProbeResponse::Result Connection::probe(const v1::ProbeRequest& request, const Monitor& monitor) {
    v1::ProbeResponse::Result result;
    callWithProgress(*transport_, &v1::RenderService::Stub::Probe, request, request.still().view(),
                     request.session_id(), monitor,
                     [&](const v1::ProbeResponse& response) { result = response.result(); });
    return result;
}

}  // namespace farframe::client
