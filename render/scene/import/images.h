#pragma once

#include "render/scene/import/image_file.h"
#include "render/scene/import/import.h"

namespace farframe::render::gltf {

struct TextureCost {
    uint64_t bytes = 0;         // of the texture, here and on the device
    uint64_t workingBytes = 0;  // of memory beyond those, while it is made
};

/// What decodeImage will take, from the header alone.
TextureCost textureCost(const ImageFile& image, const TextureUse& use, const ImportOptions& options,
                        uint droppedLevels);

/// What the file holds from the wanted level down, which is made by shrinking if it is not there.
Texture decodeLevels(const ImageFile& image, const ImageRequest& request);

/// The image with its mips, less the largest few. A file's own mips are used as they are. For one that has none they
/// are made, and it is then rgba8 unless it can be BC7.
Texture decodeImage(const ImageFile& image, const TextureUse& use, const ImportOptions& options,
                    uint droppedLevels = 0);

}  // namespace farframe::render::gltf
