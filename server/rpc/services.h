#pragma once

#include <grpcpp/impl/service_type.h>

#include <memory>

namespace farframe::server {

class Engine;
class FrontDesk;
class SessionRegistry;

std::unique_ptr<grpc::Service> makeRenderService(Engine& engine, FrontDesk& desk, SessionRegistry& sessions);
std::unique_ptr<grpc::Service> makeAssetService(Engine& engine, FrontDesk& desk);

}  // namespace farframe::server
