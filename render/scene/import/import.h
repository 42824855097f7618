#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "render/base/progress.h"
#include "render/scene/scene.h"

namespace farframe::render {

/// The file that a reference stands for, given the reference exactly as the scene spells it. Data URIs never get here.
using ResourceLoader = std::function<std::optional<Array<std::byte>>(const std::string& uri)>;

struct ImportOptions {
    /// Whether block-compressed textures stay compressed. If not, they are decoded to rgba8.
    bool keepBlockCompression = false;
    /// How much each mip is sharpened, from level 1 down; the last value goes for all further levels.
    std::vector<float> mipSharpening;
    Progress progress;
    /// Bytes that the scene may take on the device, or 0 for any. Textures lose their largest mips to fit.
    uint64_t deviceBudget = 0;
    /// Bytes of memory that importing may take beside the files themselves, or 0 for any.
    uint64_t memoryBudget = 0;
};

/// Reads a scene in any of the formats of docs/scenes.md. It opens no file itself, and throws Error for what it cannot
/// use.
Scene importScene(const std::string& name, std::span<const std::byte> document, const ResourceLoader& loadResource,
                  const ImportOptions& options = {});

/// As importScene, for a .gltf or .glb file only.
Scene importGltf(const std::string& name, std::span<const std::byte> document, const ResourceLoader& loadResource,
                 const ImportOptions& options = {});

}  // namespace farframe::render
