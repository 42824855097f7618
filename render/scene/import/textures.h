#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "render/scene/import/document.h"
#include "render/scene/import/texture_budget.h"
#include "render/scene/material.h"

namespace farframe::render::gltf {

/// Collects the images that materials ask for, and then decodes them together.
class TextureLibrary {
public:
    explicit TextureLibrary(Document& document) : document_(document) {}

    /// Reads a textureInfo object. If it has no usable image, there is a warning and no result.
    std::optional<TextureRef> reference(const Json& info, const TextureUse& use);

    /// An image that turns out to be damaged gives a warning, and is taken out of `materials`.
    std::vector<Texture> decode(const ImportOptions& options, std::span<Material> materials);

private:
    struct Source {
        std::string name;
        std::unique_ptr<ImageFile> image;
        size_t fileBytes = 0;
    };

    /// Null, with a warning, if the image is not usable.
    const Source* source(const Json& imageIndex);
    std::optional<Source> open(const Json& image);
    std::optional<Source> combine(const Json& image, const Json& roles);
    std::optional<uint> request(const Json& imageIndex, const TextureUse& use);
    void warnUnusable(const std::string& name, std::string_view reason);

    Document& document_;
    Tally texels_{kTexels};
    Tally bytesToDecode_{kFileBytes};
    std::map<uint, std::optional<Source>> sources_;
    std::map<std::pair<uint, TextureUse>, uint> jobIndices_;
    std::vector<TextureJob> jobs_;
};

}  // namespace farframe::render::gltf
