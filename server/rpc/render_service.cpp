#include "farframe/v1/render_service.grpc.pb.h"
#include "server/messages/edits.h"
#include "server/messages/from_proto.h"
#include "server/messages/to_proto.h"
#include "server/rpc/dumps.h"
#include "server/rpc/duplex.h"
#include "server/rpc/front_desk.h"
#include "server/rpc/services.h"
#include "server/session/probe.h"
#include "server/session/session_registry.h"
#include "server/session/spectator.h"

namespace farframe::server {
namespace {

using SessionStream = Duplex<v1::StreamRequest, v1::StreamResponse>;
using WatchStream = Duplex<v1::WatchRequest, v1::WatchResponse>;

render::NodeQuery toQuery(const v1::ListNodesRequest& request) {
    render::NodeQuery query{.first = request.first()};
    if (request.count() != 0) query.count = request.count();
    if (request.has_key()) query.filter = render::NodeQuery::WithKey{request.key()};
    if (request.has_parent_id()) query.filter = render::NodeQuery::ChildrenOf{request.parent_id()};
    if (request.has_search()) query.filter = render::NodeQuery::NameHolds{request.search()};
    return query;
}

void writeNodes(Stills& stills, const v1::ListNodesRequest& request,
                grpc::ServerWriter<v1::ListNodesResponse>& writer) {
    v1::ListNodesResponse message;
    v1::ListNodesResponse::Page& page = *message.mutable_page();
    size_t bytes = 0;
    const auto add = [&](const render::NodeInfo& node, uint32_t total) {
        if (bytes > kPieceBytes) {
            page.set_total(total);
            writeOrThrow(writer, message);
            page.Clear();
            bytes = 0;
        }
        bytes += (*page.add_nodes() = toProto(node)).ByteSizeLong();
    };
    page.set_total(stills.listNodes(request.view(), toQuery(request), add));
    writeOrThrow(writer, message);
}

using RenderServiceBase = v1::RenderService::WithCallbackMethod_Stream<
    v1::RenderService::WithCallbackMethod_Watch<v1::RenderService::Service>>;

class RenderService final : public RenderServiceBase {
public:
    RenderService(Engine& engine, FrontDesk& desk, SessionRegistry& sessions)
        : engine_(&engine), desk_(&desk), sessions_(&sessions) {}

    grpc::Status GetServerInfo(grpc::ServerContext* context, const v1::GetServerInfoRequest* /*request*/,
                               v1::GetServerInfoResponse* response) override {
        return desk_->serve(*context, [&](const Caller&) {
            const render::gpu::DeviceInfo& device = render::gpu::describe(*engine_->device);
            response->set_version(FARFRAME_VERSION);
            response->mutable_device()->set_name(device.name);
            response->mutable_device()->set_kind(device.kind);
            response->mutable_device()->set_driver(device.driver);
            response->set_encoder(engine_->encoders.h264EncoderName());
            for (const std::string& name : render::pipelineNames()) response->add_pipelines(name);
            response->set_session_count(sessions_->size());
            response->set_max_sessions(engine_->limits.maxSessions);
            for (const Codec codec : kCodecs) {
                if (engine_->encoders.offers(codec)) response->add_codecs(static_cast<v1::VideoPacket::Codec>(codec));
            }
        });
    }

    grpc::Status ListSettings(grpc::ServerContext* context, const v1::ListSettingsRequest* /*request*/,
                              v1::ListSettingsResponse* response) override {
        return desk_->serve(*context, [&](const Caller&) {
            for (const auto& [name, setting] : render::allSettings()) *response->add_settings() = toProto(setting);
        });
    }

    grpc::Status Describe(grpc::ServerContext* context, const v1::DescribeRequest* request,
                          grpc::ServerWriter<v1::DescribeResponse>* writer) override {
        return desk_->serve(*context, [&](const Caller& caller) {
            const Quota::Slot slot = engine_->dumps.take();
            v1::DescribeResponse message;
            *message.mutable_description() = toProto(*stillsFor(caller, *writer, *context).describe(request->view()));
            writeOrThrow(*writer, message);
        });
    }

    SessionStream* Stream(grpc::CallbackServerContext* context) override {
        return new SessionStream(*context, engine_->limits, [this, context](SessionStream& stream) {
            return desk_->serve(*context, [&](const Caller& caller) { runSession(caller, stream); });
        });
    }

    grpc::Status Dump(grpc::ServerContext* context, const v1::DumpRequest* request,
                      grpc::ServerWriter<v1::DumpResponse>* writer) override {
        return desk_->serve(*context, [&](const Caller& caller) {
            const Quota::Slot slot = engine_->dumps.take();
            const std::vector<render::Tap> taps = dumpTaps(*request, engine_->limits);
            const auto chooseTaps = [&](const render::FrameLayout&, uvec2) -> const auto& { return taps; };
            const v1::DumpRequest::Still& still = request->still();
            writeDump(request->has_session_id()
                          ? captureLive(caller, request->session_id(), chooseTaps, progressTo(*writer, *context))
                          : stillsFor(caller, *writer, *context).submit({still.view(), still.frames(), taps})(),
                      *writer);
        });
    }

    grpc::Status DumpMany(grpc::ServerContext* context, const v1::DumpManyRequest* request,
                          grpc::ServerWriter<v1::DumpManyResponse>* writer) override {
        return desk_->serve(*context, [&](const Caller& caller) {
            engine_->refuseFrom(Engine::Phase::draining);
            const Quota::Slot slot = engine_->dumps.take();
            dumpMany(*engine_, caller.owner, *request, *writer, [&] { desk_->checkStillWanted(*context); });
        });
    }

    grpc::Status ListNodes(grpc::ServerContext* context, const v1::ListNodesRequest* request,
                           grpc::ServerWriter<v1::ListNodesResponse>* writer) override {
        return desk_->serve(*context, [&](const Caller& caller) {
            const Quota::Slot slot = engine_->dumps.take();
            Stills stills = stillsFor(caller, *writer, *context);
            writeNodes(stills, *request, *writer);
        });
    }

    grpc::Status Probe(grpc::ServerContext* context, const v1::ProbeRequest* request,
                       grpc::ServerWriter<v1::ProbeResponse>* writer) override {
        return desk_->serve(*context, [&](const Caller& caller) {
            const Quota::Slot slot = engine_->dumps.take();
            const auto chooseTaps = std::bind_front(probeTaps, std::cref(*request));
            v1::ProbeResponse message;
            *message.mutable_result() = probeResult(
                *request, request->has_session_id()
                              ? captureLive(caller, request->session_id(), chooseTaps, progressTo(*writer, *context))
                              : stillsFor(caller, *writer, *context).capture(request->still(), chooseTaps));
            writeOrThrow(*writer, message);
        });
    }

    grpc::Status ListSessions(grpc::ServerContext* context, const v1::ListSessionsRequest* /*request*/,
                              v1::ListSessionsResponse* response) override {
        return desk_->serve(*context, [&](const Caller& caller) {
            for (const auto& session : sessions_->list(caller.owner)) *response->add_sessions() = session->summary();
        });
    }

    grpc::Status CloseSession(grpc::ServerContext* context, const v1::CloseSessionRequest* request,
                              v1::CloseSessionResponse* /*response*/) override {
        return desk_->serve(*context, [&](const Caller& caller) {
            sessions_->find(caller.owner, request->session_id())
                ->end({Code::ABORTED, "The session was closed by another call; open a new one."});
        });
    }

    grpc::Status Invite(grpc::ServerContext* context, const v1::InviteRequest* request,
                        v1::InviteResponse* response) override {
        return desk_->serve(*context, [&](const Caller& caller) {
            response->set_invitation(sessions_->find(caller.owner, request->session_id())->invitation());
        });
    }

    WatchStream* Watch(grpc::CallbackServerContext* context) override {
        return new WatchStream(*context, engine_->limits, [this, context](WatchStream& stream) {
            return desk_->serve(*context, [&](const Caller&) { runSpectator(stream); });
        });
    }

private:
    // These two run until `receive` throws the stream's status.

    void runSession(const Caller& caller, SessionStream& stream) {
        std::optional<v1::StreamRequest> message = stream.receive();
        if (!message->has_input()) {
            refuse(Code::INVALID_ARGUMENT, "The session's first message is not an Input; start with one.");
        }
        const SessionRegistry::Ticket session(*sessions_, caller.owner, caller.routingKey, stream);
        session->start();
        for (;; message = stream.receive()) {
            if (message->has_input()) session->receive(std::move(*message->mutable_input()));
            if (message->has_acknowledgement()) session->acknowledge(message->acknowledgement().frame_number());
        }
    }

    void runSpectator(WatchStream& stream) {
        std::optional<v1::WatchRequest> message = stream.receive();
        if (!message->has_join()) {
            refuse(Code::INVALID_ARGUMENT, "The spectator's first message is not a Join; start with one.");
        }
        Spectator spectator(*engine_, sessions_->findBroadcast(message->join().invitation()), message->join(), stream);
        for (;; message = stream.receive()) {
            if (message && message->has_acknowledgement()) {
                spectator.acknowledge(message->acknowledgement().frame_number());
            }
            spectator.catchUp();
        }
    }

    Capture captureLive(const Caller& caller, const std::string& sessionId, const ChooseTaps& chooseTaps,
                        const render::Progress& progress) {
        const auto whileWaiting = [&] { progress("waiting for the session's first frame", 0, 0); };
        return sessions_->find(caller.owner, sessionId)->capture(chooseTaps, whileWaiting);
    }

    template <typename Response>
    Stills stillsFor(const Caller& caller, grpc::ServerWriter<Response>& writer, const grpc::ServerContext& context) {
        engine_->refuseFrom(Engine::Phase::draining);
        return {*engine_, caller.owner, progressTo(writer, context)};
    }

    template <typename Response>
    render::Progress progressTo(grpc::ServerWriter<Response>& writer, const grpc::ServerContext& context) const {
        const auto send = [&writer](v1::Progress progress) {
            Response message;
            *message.mutable_progress() = std::move(progress);
            writeOrThrow(writer, message);
        };
        return forwardProgress(send, [this, &context] { desk_->checkStillWanted(context); });
    }

    Engine* engine_;
    FrontDesk* desk_;
    SessionRegistry* sessions_;
};

}  // namespace

std::unique_ptr<grpc::Service> makeRenderService(Engine& engine, FrontDesk& desk, SessionRegistry& sessions) {
    return std::make_unique<RenderService>(engine, desk, sessions);
}

}  // namespace farframe::server
