#pragma once

#include <memory>

#include "render/gpu/device_info.h"
#include "render/scene/scene.h"
#include "server/config.h"
#include "server/importer/protocol.h"

namespace farframe::server {

class EncoderCatalog;
class Importer;

struct TrialImport {
    render::Scene scene;
    importer::Confinement confinement;
};

/// Has a small scene imported, and throws if that fails.
TrialImport importTrialScene(Importer& importer, const Limits& limits);

/// Renders and encodes one small frame, and throws if either fails.
void renderTrialFrame(const render::Scene& scene, const std::shared_ptr<render::gpu::Device>& device,
                      const EncoderCatalog& encoders);

/// Prints what a server with this configuration would run on, and what to fix. Returns whether it could start.
bool printCheck(const Config& config);

}  // namespace farframe::server
