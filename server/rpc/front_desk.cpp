#include "server/rpc/front_desk.h"

#include <algorithm>

namespace farframe::server {
namespace {

using grpc::experimental::InterceptionHookPoints;

std::string_view headerOf(const grpc::ServerContextBase& context, const char* name) {
    const auto header = context.client_metadata().find(name);
    if (header == context.client_metadata().end()) return {};
    return {header->second.data(), header->second.size()};
}

bool isRoutingKey(std::string_view key) {
    const auto fits = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '-' || letter == '_'; };
    return !key.empty() && key.size() <= 64 && std::ranges::all_of(key, fits);
}

/// An interceptor cannot give a status, but it can cancel the call before its handler sees a message.
class TokenInterceptor : public grpc::experimental::Interceptor {
public:
    TokenInterceptor(const Access& access, grpc::ServerContextBase& context) : access_(&access), context_(&context) {}

    void Intercept(grpc::experimental::InterceptorBatchMethods* batch) override {
        if (batch->QueryInterceptionHookPoint(InterceptionHookPoints::POST_RECV_INITIAL_METADATA) &&
            !access_->ownerOf(headerOf(*context_, "authorization"))) {
            context_->TryCancel();
        }
        batch->Proceed();
    }

private:
    const Access* access_;
    grpc::ServerContextBase* context_;
};

class ReflectionGuard : public grpc::experimental::ServerInterceptorFactoryInterface {
public:
    explicit ReflectionGuard(const Access& access) : access_(&access) {}

    grpc::experimental::Interceptor* CreateServerInterceptor(grpc::experimental::ServerRpcInfo* call) override {
        if (call->method() == nullptr || !std::string_view(call->method()).starts_with("/grpc.reflection."))
            return nullptr;
        return new TokenInterceptor(*access_, *call->server_context());
    }

private:
    const Access* access_;
};

}  // namespace

grpc::Status FrontDesk::serve(const grpc::ServerContextBase& context, const std::function<void(const Caller&)>& work) {
    grpc::Status status;
    ++callCount_;
    try {
        work(identify(context));
    } catch (const std::exception&) {
        const Failure failure = currentFailure();
        engine_->report(failure);
        if (failure.code() != Code::OK) status = {failure.code(), failure.what()};
    }
    --callCount_;
    return status;
}

void FrontDesk::checkStillWanted(const grpc::ServerContextBase& context) const {
    engine_->refuseFrom(Engine::Phase::stopping);
    if (context.IsCancelled()) refuse(Code::CANCELLED, "The client has gone.");
}

std::unique_ptr<grpc::experimental::ServerInterceptorFactoryInterface> FrontDesk::reflectionGuard() const {
    return std::make_unique<ReflectionGuard>(*access_);
}

Caller FrontDesk::identify(const grpc::ServerContextBase& context) const {
    const std::string_view authorization = headerOf(context, "authorization");
    const std::optional<std::string> owner = access_->ownerOf(authorization);
    if (!owner) {
        refuse(Code::UNAUTHENTICATED, "The server {}; give one of its tokens with --token-file or FARFRAME_TOKEN.",
               authorization.empty() ? "needs a token" : "does not know this token");
    }
    const std::string_view routingKey = headerOf(context, "farframe-routing-key");
    return {*owner, isRoutingKey(routingKey) ? std::string(routingKey) : "none"};
}

}  // namespace farframe::server
