#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "render/base/progress.h"
#include "render/scene/scene.h"

namespace farframe::render {

/// The file that a URI stands for, given the URI exactly as the document spells it. Data URIs never get here.
using ResourceLoader = std::function<std::optional<std::vector<std::byte>>(const std::string& uri)>;

struct ImportOptions {
    /// Whether block-compressed textures stay compressed. If not, they are decoded to rgba8.
    bool keepBlockCompression = false;
    /// How much each mip is sharpened, from level 1 down; the last value goes for all further levels.
    std::vector<float> mipSharpening;
    Progress progress;
};

/// Reads a .gltf or .glb file. It opens no file itself, and throws Error for what it cannot use.
Scene importGltf(const std::string& name, std::span<const std::byte> document, const ResourceLoader& loadResource,
                 const ImportOptions& options = {});

}  // namespace farframe::render
