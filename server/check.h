#pragma once

#include <memory>

#include "render/gpu/device_info.h"
#include "server/config.h"

namespace farframe::server {

class EncoderCatalog;

/// Renders and encodes one small frame, and throws if either fails.
void renderTrialFrame(const std::shared_ptr<render::gpu::Device>& device, const EncoderCatalog& encoders);

/// Prints what a server with this configuration would run on, and what to fix. Returns whether it could start.
bool printCheck(const Config& config);

}  // namespace farframe::server
