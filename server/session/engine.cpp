#include "server/session/engine.h"

#include "server/base/log.h"

namespace farframe::server {

Engine::Engine(const Config& config)
    : limits(config.limits),
      store(config.sceneStore, limits.maxStoreSize),
      importer(config),
      device(render::gpu::openDevice({.selector = config.device, .memoryLimit = limits.maxDeviceMemory})),
      encoders(config.encoder, render::gpu::describe(*device).isCpu),
      scenes(device, store, importer, limits, [this] { return warmRenderers.dropIdle(); }),
      warmRenderers(device),
      dumps("dumps at a time", "max-dumps", limits.maxDumps),
      spectators("spectators", "max-spectators", limits.maxSpectators) {}

void Engine::refuseFrom(Phase phase) const {
    if (phase_ >= phase || deviceLost_) throw farewell();
}

Failure Engine::farewell() const {
    return {Code::UNAVAILABLE, deviceLost_ ? "The server has lost its device and needs a restart; connect again."
                                           : "The server is shutting down; connect again."};
}

void Engine::report(const Failure& failure) {
    const std::string_view cause = failure.cause();
    if (cause.empty()) return;
    if (cause == kDeviceLost) deviceLost_ = true;
    metrics.countRefusal(std::string(cause));
    const bool ourFault = cause == kDeviceLost || failure.code() == Code::INTERNAL;
    logEvent(ourFault ? LogLevel::error : LogLevel::info, "Refused", {{"cause", cause}, {"text", failure.what()}});
}

}  // namespace farframe::server
