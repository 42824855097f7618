#pragma once

#include <stdexcept>

#include "render/scene/import/bytes.h"
#include "render/scene/import/import.h"
#include "render/scene/import/mips.h"

namespace farframe::render::gltf {

/// A scene is drawn without such an image. The message is a clause: "it is damaged; save it again".
class UnusableImage : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

void expectIntact(bool intact, std::string_view format);

/// From the header alone. The format is told by content, as names and MIME types are often wrong.
uvec2 imageSize(Bytes file);

/// The image with its mips.
Texture decodeImage(Bytes file, const TextureUse& use, const ImportOptions& options);

}  // namespace farframe::render::gltf
