#include "server/server.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <fstream>

#include "render/base/memory.h"
#include "render/shader_watcher.h"
#include "server/base/log.h"
#include "server/check.h"
#include "server/rpc/front_desk.h"
#include "server/rpc/services.h"
#include "server/rpc/status_pages.h"
#include "server/session/session_registry.h"

namespace farframe::server {
namespace {

/// For uploads and the small calls, beyond one for each dump.
constexpr int kSpareCallThreads = 128;
constexpr int kMostCallsPerConnection = 256;

Address freeAddress(const std::string& text) {
    Address address = Address::parse(text);
    address.checkFree();
    return address;
}

std::shared_ptr<grpc::ServerCredentials> credentialsFor(const std::optional<Access::Tls>& tls) {
    if (!tls) return grpc::InsecureServerCredentials();
    grpc::SslServerCredentialsOptions options(tls->clientAuthority.empty()
                                                  ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                                                  : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
    options.pem_root_certs = tls->clientAuthority;
    options.pem_key_cert_pairs.push_back({tls->key, tls->certificate});
    return grpc::SslServerCredentials(options);
}

void tuneTransport(grpc::ServerBuilder& builder, const Limits& limits) {
    builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);  // or two servers would share a port unnoticed
    builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, kMostCallsPerConnection);
    builder.SetResourceQuota(
        grpc::ResourceQuota().SetMaxThreads(static_cast<int>(limits.maxDumps) + kSpareCallThreads));

    // Pings find the dead peers of calls that have no heartbeats, like an upload.
    const int silence = std::max(static_cast<int>(limits.silenceSeconds * 1000), 10'000);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, silence);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, silence);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
    // Clients may ping for the same reason.
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 1000);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PING_STRIKES, 0);
}

double residentBytes() {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages >> pages;
    return pages * static_cast<double>(sysconf(_SC_PAGESIZE));
}

void addGauges(Engine& engine, const SessionRegistry& sessions) {
    Metrics& metrics = engine.metrics;
    metrics.addGauge("farframe_sessions", "Live sessions.", [&] { return sessions.size(); });
    metrics.addGauge("farframe_max_sessions", "The limit on sessions.", [&] { return engine.limits.maxSessions; });
    metrics.addGauge("farframe_spectators", "Spectators of all sessions.", [&] { return engine.spectators.used(); });
    metrics.addGauge("farframe_dumps", "Dumps and probes under way.", [&] { return engine.dumps.used(); });
    metrics.addGauge("farframe_device_memory_bytes", "Memory allocated on the device.",
                     [&] { return render::gpu::allocatedBytes(*engine.device); });
    metrics.addGauge("farframe_scene_store_bytes", "Uploads and prepared scenes on disk.",
                     [&] { return engine.store.usedBytes(); });
    metrics.addGauge("process_resident_memory_bytes", "Resident memory of the process.", residentBytes);
}

void logDevice(const Engine& engine, const Config& config) {
    const render::gpu::DeviceInfo& device = render::gpu::describe(*engine.device);
    logEvent(LogLevel::info, "Rendering",
             {{"device", device.name}, {"driver", device.driver}, {"encoder", engine.encoders.h264EncoderName()}});
    if (device.isCpu && config.device.empty()) {
        logEvent(LogLevel::warning, "No GPU was found, so frames are rendered slowly on the CPU; --check says why.");
    }
}

}  // namespace

struct Server::Implementation {
    // What is quick to get wrong comes before what is slow to start.
    explicit Implementation(const Config& config)
        : access(config.access, Address::parse(config.listen)), address(freeAddress(config.listen)), engine(config) {}

    const Access access;
    Address address;
    Engine engine;
    SessionRegistry sessions{engine};
    FrontDesk desk{engine, access};
    std::unique_ptr<grpc::Service> renderService = makeRenderService(engine, desk, sessions);
    std::unique_ptr<grpc::Service> assetService = makeAssetService(engine, desk);
    std::unique_ptr<grpc::Server> listener;
    std::optional<StatusPages> statusPages;
    std::optional<render::ShaderWatcher> shaderWatcher;
};

Server::Server(const Config& config) : implementation_(std::make_unique<Implementation>(config)) {
    Implementation& self = *implementation_;
    addGauges(self.engine, self.sessions);
    if (!config.watchShaders.empty())
        self.shaderWatcher.emplace(config.watchShaders, [&self] { self.sessions.refreshAll(); });
    // A private server has one client, which is waiting, and will hear of any fault first hand.
    if (!config.exitWithStdin)
        renderTrialFrame(importTrialScene(self.engine.importer, config.limits).scene, self.engine.device,
                         self.engine.encoders);
    render::returnFreedPages();

    grpc::EnableDefaultHealthCheckService(true);
    grpc::reflection::InitProtoReflectionServerBuilderPlugin();
    grpc::ServerBuilder builder;
    tuneTransport(builder, config.limits);
    builder.AddListeningPort(self.address.text(), credentialsFor(self.access.tls()), &self.address.port);
    builder.RegisterService(self.renderService.get()).RegisterService(self.assetService.get());
    std::vector<std::unique_ptr<grpc::experimental::ServerInterceptorFactoryInterface>> interceptors;
    interceptors.push_back(self.desk.reflectionGuard());
    builder.experimental().SetInterceptorCreators(std::move(interceptors));
    self.listener = builder.BuildAndStart();
    if (!self.listener) {
        refuse(Code::UNAVAILABLE, "Cannot listen on {}; --log-level debug shows what gRPC says.", config.listen);
    }
    if (!config.metricsListen.empty()) self.statusPages.emplace(self.engine, config.metricsListen);
    logDevice(self.engine, config);
}

Server::~Server() {
    Implementation& self = *implementation_;
    drain();
    self.engine.enter(Engine::Phase::stopping);
    self.sessions.endAll(self.engine.farewell());
    // Time for each call to finish its frame and say goodbye. What is left then is cancelled.
    const Time deadline = currentTime() + Seconds(3);
    while (busy() && currentTime() < deadline) std::this_thread::sleep_for(Seconds(0.005));
    self.listener->Shutdown(std::chrono::system_clock::now() + std::chrono::milliseconds(200));
}

std::string Server::address() const {
    return implementation_->address.text();
}

int Server::metricsPort() const {
    return implementation_->statusPages ? implementation_->statusPages->port() : 0;
}

Engine& Server::engine() {
    return implementation_->engine;
}

void Server::drain() {
    implementation_->engine.enter(Engine::Phase::draining);
    implementation_->listener->GetHealthCheckService()->Shutdown();
}

bool Server::busy() const {
    return implementation_->desk.callCount() > 0;
}

bool Server::deviceLost() const {
    return implementation_->engine.deviceLost();
}

}  // namespace farframe::server
