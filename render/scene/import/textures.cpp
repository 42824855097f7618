#include "render/scene/import/textures.h"

#include <cmath>

#include "render/base/text.h"
#include "render/scene/import/data_uri.h"
#include "render/scene/import/images.h"
#include "render/scene/import/parallel.h"

namespace farframe::render::gltf {
namespace {

TextureSampler readSampler(const Json& json) {
    constexpr uint kNearest = 9728, kLinear = 9729, kNearestMipmapNearest = 9984, kLinearMipmapNearest = 9985,
                   kNearestMipmapLinear = 9986, kClampToEdge = 33071, kMirroredRepeat = 33648;
    const auto wrap = [](uint code) {
        return code == kClampToEdge ? Wrap::clamp : code == kMirroredRepeat ? Wrap::mirror : Wrap::repeat;
    };
    const uint minify = json["minFilter"].whole(0);
    return {.linearMagnify = json["magFilter"].whole(0) != kNearest,
            .linearMinify = minify != kNearest && minify != kNearestMipmapNearest && minify != kNearestMipmapLinear,
            .mipmaps = minify != kNearest && minify != kLinear,
            .linearMipmaps = minify != kNearestMipmapNearest && minify != kLinearMipmapNearest,
            .wrapU = wrap(json["wrapS"].whole(0)),
            .wrapV = wrap(json["wrapT"].whole(0))};
}

/// Scale, then rotation, then offset. The rotation is counter-clockwise in a space whose v points down.
mat3 readUvTransform(const Json& json) {
    const vec2 offset = json["offset"].vector(vec2(0)), scale = json["scale"].vector(vec2(1));
    const double angle = json["rotation"].number(0);
    const vec3 u(std::cos(angle), -std::sin(angle), 0), v(std::sin(angle), std::cos(angle), 0);
    return {u * scale.x, v * scale.y, vec3(offset, 1)};
}

}  // namespace

std::optional<TextureRef> TextureLibrary::reference(const Json& info, const TextureUse& use) {
    const Json texture = info["index"].itemOf(document_["textures"]);
    const Json transform = info.extension("KHR_texture_transform");
    TextureRef reference{.uvSet = transform["texCoord"].whole(info["texCoord"].whole(0)),
                         .uvTransform = readUvTransform(transform)};
    if (texture["sampler"]) reference.sampler = readSampler(texture["sampler"].itemOf(document_["samplers"]));
    if (reference.uvSet > 1) {
        document_.warnings.add("{} is left out, as it uses UV set {}; move it to set 0 or 1.", info.path(),
                               reference.uvSet);
        return std::nullopt;
    }

    bool hasImage = false;
    for (const Json& owner : {texture.extension("MSFT_texture_dds"), texture.extension("EXT_texture_webp"), texture}) {
        if (!owner["source"]) continue;
        hasImage = true;
        if (const std::optional<uint> index = request(owner["source"], use)) {
            reference.texture = *index;
            return reference;
        }
    }
    if (!hasImage) document_.warnings.add("{} is left out, as it has no PNG, JPEG, WebP or DDS image.", texture.path());
    return std::nullopt;
}

std::optional<uint> TextureLibrary::request(const Json& imageIndex, const TextureUse& use) {
    const uint image = imageIndex.indexInto(document_["images"]);
    if (!sources_.contains(image)) sources_[image] = open(document_["images"].at(image));
    const std::optional<Source>& source = sources_[image];
    if (!source) return std::nullopt;
    const auto [entry, isNew] = requestIndices_.try_emplace({image, use}, requests_.size());
    if (isNew) {
        texels_.add(source->size.x, source->size.y);
        bytesToDecode_.add(source->file.size());
        document_.reserve(source->name.size(), 1);
        requests_.push_back({&*source, use});
    }
    return entry->second;
}

std::optional<TextureLibrary::Source> TextureLibrary::open(const Json& image) {
    const Json uri = image["uri"];
    const bool external = uri && !isDataUri(uri.text());
    std::string name = external ? uri.text("") : image["name"].text("");
    if (name.empty()) name = image.path();
    const std::optional<Bytes> file = uri ? document_.resource(uri) : document_.view(image["bufferView"]);
    if (!file) {
        warnUnusable(name, "it is missing; put that file beside the scene");
        return std::nullopt;
    }
    try {
        const uvec2 size = imageSize(*file);
        kImageSide.check(std::max(size.x, size.y));
        return Source{name, *file, size};
    } catch (const UnusableImage& problem) {
        warnUnusable(name, problem.what());
        return std::nullopt;
    }
}

void TextureLibrary::warnUnusable(const std::string& name, std::string_view reason) {
    document_.warnings.add("The image {} is left out, as {}.", quote(name), reason);
}

std::vector<Texture> TextureLibrary::decode(const ImportOptions& options, std::span<Material> materials) {
    std::vector<Texture> decoded(requests_.size());
    std::vector<std::string> problems(requests_.size());
    runInParallel("decoding textures", requests_.size(), options.progress, [&](size_t i) {
        try {
            decoded[i] = decodeImage(requests_[i].source->file, requests_[i].use, options);
            decoded[i].name = requests_[i].source->name;
        } catch (const UnusableImage& problem) {
            problems[i] = problem.what();
        }
    });

    std::vector<Texture> textures;
    std::vector<uint> renumbered;
    for (size_t i = 0; i < decoded.size(); ++i) {
        renumbered.push_back(textures.size());
        if (problems[i].empty()) {
            textures.push_back(std::move(decoded[i]));
        } else {
            warnUnusable(requests_[i].source->name, problems[i]);
        }
    }
    for (Material& material : materials) {
        for (std::optional<TextureRef>& reference : material.textures) {
            if (reference && !problems[reference->texture].empty()) reference.reset();
            if (reference) reference->texture = renumbered[reference->texture];
        }
    }
    return textures;
}

}  // namespace farframe::render::gltf
