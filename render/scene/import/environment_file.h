#pragma once

#include "render/scene/environment.h"
#include "render/scene/import/import.h"

namespace farframe::render {

/// Reads a Radiance .hdr or an OpenEXR file, which it tells apart by their content. Of `options`, the budgets apply.
Environment importEnvironment(const std::string& name, std::span<const std::byte> file,
                              const ImportOptions& options = {});

}  // namespace farframe::render
