#include "farframe/v1/asset_service.grpc.pb.h"
#include "render/base/text.h"
#include "render/scene/builtin/builtin.h"
#include "server/messages/to_proto.h"
#include "server/rpc/front_desk.h"
#include "server/rpc/services.h"

namespace farframe::server {
namespace {

class AssetService final : public v1::AssetService::Service {
public:
    AssetService(Engine& engine, FrontDesk& desk) : engine_(&engine), desk_(&desk) {}

    grpc::Status FindMissing(grpc::ServerContext* context, const v1::FindMissingRequest* request,
                             v1::FindMissingResponse* response) override {
        return desk_->serve(*context, [&](const Caller& caller) {
            for (const std::string& hash : request->sha256()) {
                if (!engine_->store.touch(caller.owner, hash)) response->add_sha256(hash);
            }
        });
    }

    grpc::Status Upload(grpc::ServerContext* context, grpc::ServerReader<v1::UploadRequest>* reader,
                        v1::UploadResponse* /*response*/) override {
        return desk_->serve(*context, [&](const Caller& caller) {
            engine_->refuseFrom(Engine::Phase::draining);
            v1::UploadRequest message;
            if (!reader->Read(&message) || !message.has_header()) refuseUploadOrder();
            checkUploadSize(message.header());
            FileStore::Upload upload(engine_->store, caller.owner, message.header().file().sha256(),
                                     message.header().bytes());
            while (reader->Read(&message)) {
                if (!message.has_data()) refuseUploadOrder();
                upload.append(message.data());
            }
            desk_->checkStillWanted(*context);
            upload.commit();
        });
    }

    grpc::Status ListScenes(grpc::ServerContext* context, const v1::ListScenesRequest* /*request*/,
                            v1::ListScenesResponse* response) override {
        return desk_->serve(*context, [&](const Caller&) {
            for (const render::BuiltinScene& scene : render::builtinScenes()) {
                v1::ListScenesResponse::Entry& entry = *response->add_scenes();
                entry.set_name(scene.name);
                entry.set_description(scene.description);
            }
        });
    }

    grpc::Status ExportScene(grpc::ServerContext* context, const v1::ExportSceneRequest* request,
                             grpc::ServerWriter<v1::ExportSceneResponse>* writer) override {
        return desk_->serve(*context, [&](const Caller&) {
            const Quota::Slot slot = engine_->dumps.take();
            const std::vector<std::byte> file = render::generateBuiltinScene(builtinSceneName(request->name()));
            for (size_t offset = 0; offset < file.size(); offset += kPieceBytes) {
                v1::ExportSceneResponse piece;
                piece.set_data(file.data() + offset, std::min(file.size() - offset, kPieceBytes));
                writeOrThrow(*writer, piece);
            }
        });
    }

private:
    [[noreturn]] static void refuseUploadOrder() {
        refuse(Code::INVALID_ARGUMENT, "The upload's messages are out of order; send one header, then only data.");
    }

    void checkUploadSize(const v1::UploadRequest::Header& header) const {
        const uint64_t limit = engine_->limits.maxUploadSize;
        if (header.bytes() <= limit) return;
        refuseOverLimit("max-upload-size", "The file {} has {}, which is more than {}; make it smaller",
                        render::quote(header.file().name()), describeBytes(header.bytes()), describeBytes(limit));
    }

    Engine* engine_;
    FrontDesk* desk_;
};

}  // namespace

std::unique_ptr<grpc::Service> makeAssetService(Engine& engine, FrontDesk& desk) {
    return std::make_unique<AssetService>(engine, desk);
}

}  // namespace farframe::server
