#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <vector>

#include "render/scene/import/images.h"
#include "render/scene/import/warnings.h"

namespace farframe::render::gltf {

struct TextureJob {
    const std::string* name;
    const ImageFile* image;
    TextureUse use;
    uint droppedLevels = 0;
    TextureCost cost;
};

/// Fits textures to the budgets from their headers, and then lets only as many be decoded at once as memory allows.
class TextureBudget {
public:
    /// Halves the largest texture until all fit, with a warning. Throws if one cannot be decoded at all.
    TextureBudget(std::span<TextureJob> jobs, const ImportOptions& options, Warnings& warnings);

    /// Waits until there is memory for the job. Any thread may call it.
    Texture decode(const TextureJob& job);

private:
    const ImportOptions& options_;
    std::mutex mutex_;
    std::condition_variable freed_;
    uint64_t freeBytes_ = UINT64_MAX;
};

}  // namespace farframe::render::gltf
