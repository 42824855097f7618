#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <stdexcept>

#include "render/scene/import/block_compression.h"
#include "render/scene/import/bytes.h"
#include "render/scene/import/mips.h"

namespace farframe::render::gltf {

/// A scene is drawn without such an image. The message is a clause: "it is damaged; save it again".
class UnusableImage : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

void expectIntact(bool intact, std::string_view format);

struct ImageRequest {
    uint level = 0;  // the largest that is wanted
    TextureUse use;
    bool asBlocks = false;
};

/// An image whose header has been read. The file's bytes must outlive it.
class ImageFile {
public:
    virtual ~ImageFile() = default;

    /// The file's own levels, from the wanted one down. If it lacks that one, a single level that is at least as large,
    /// and as near as the codec can cheaply come. Texels are rgba8 unless blocks are asked for.
    virtual Texture decode(const ImageRequest& request) const = 0;
    /// The most memory that decoding from `level` takes.
    virtual uint64_t workingBytes(uint level) const = 0;

    uvec2 size{0};
    uint levelCount = 1;
    std::optional<BlockFormat> blockFormat;  // in which it can give its levels

protected:
    uint nearestStoredLevel(uint level) const { return std::min(level, levelCount - 1); }
    uint64_t texelsAt(uint level) const { return uint64_t{mipSize(size, level).x} * mipSize(size, level).y; }
};

/// Tells the format by content, as names and MIME types are often wrong. Throws UnusableImage.
std::unique_ptr<ImageFile> openImage(Bytes file);

std::unique_ptr<ImageFile> openPng(Bytes file);
std::unique_ptr<ImageFile> openJpeg(Bytes file);
std::unique_ptr<ImageFile> openWebp(Bytes file);
std::unique_ptr<ImageFile> openAvif(Bytes file);
/// BMP, GIF, PSD or TGA, which come with old models.
std::unique_ptr<ImageFile> openLegacyImage(Bytes file);
std::unique_ptr<ImageFile> openDds(Bytes file);
std::unique_ptr<ImageFile> openKtx2(Bytes file);

}  // namespace farframe::render::gltf
