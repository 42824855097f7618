#include "render/scene/import/textures.h"

#include <cmath>

#include "render/base/text.h"
#include "render/scene/import/combined_image.h"
#include "render/scene/import/data_uri.h"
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
    for (const Json& owner : {texture.extension("MSFT_texture_dds"), texture.extension("KHR_texture_basisu"),
                              texture.extension("EXT_texture_avif"), texture.extension("EXT_texture_webp"), texture}) {
        if (!owner["source"]) continue;
        hasImage = true;
        if (const std::optional<uint> index = request(owner["source"], use)) {
            reference.texture = *index;
            return reference;
        }
    }
    if (!hasImage) document_.warnings.add("{} is left out, as it has no image of a supported format.", texture.path());
    return std::nullopt;
}

std::optional<uint> TextureLibrary::request(const Json& imageIndex, const TextureUse& use) {
    const Source* found = source(imageIndex);
    if (found == nullptr) return std::nullopt;
    const auto [entry, isNew] = jobIndices_.try_emplace({imageIndex.whole(), use}, jobs_.size());
    if (isNew) {
        texels_.add(found->image->size.x, found->image->size.y);
        bytesToDecode_.add(found->fileBytes);
        document_.reserve(found->name.size(), 1);
        jobs_.push_back({&found->name, found->image.get(), use});
    }
    return entry->second;
}

const TextureLibrary::Source* TextureLibrary::source(const Json& imageIndex) {
    const auto [entry, isNew] = sources_.try_emplace(imageIndex.indexInto(document_["images"]));
    if (isNew) {
        const Json image = document_["images"].at(entry->first), roles = image.extension(kCombinedImageExtension);
        entry->second = roles ? combine(image, roles) : open(image);
    }
    return entry->second ? &*entry->second : nullptr;
}

std::optional<TextureLibrary::Source> TextureLibrary::combine(const Json& image, const Json& roles) {
    Source whole{image.path()};
    std::vector<ImagePart> parts;
    for (size_t role = 0; role < std::size(kImageRoleNames); ++role) {
        const Json index = roles[kImageRoleNames[role]];
        if (!index) continue;
        if (index.itemOf(document_["images"]).extension(kCombinedImageExtension)) index.reject("must be a plain image");
        const Source* part = source(index);
        if (part == nullptr) continue;
        if (parts.empty()) whole.name = part->name;
        whole.fileBytes += part->fileBytes;
        parts.push_back({static_cast<ImageRole>(role), part->image.get()});
    }
    if (parts.empty()) return std::nullopt;
    whole.image = combineImages(std::move(parts));
    return whole;
}

std::optional<TextureLibrary::Source> TextureLibrary::open(const Json& image) {
    const Json uri = image["uri"];
    const bool external = uri && !isDataUri(uri.text());
    std::string name = external ? uri.text("") : image["name"].text("");
    if (name.empty()) name = image.path();
    if (!uri && !image["bufferView"]) {
        warnUnusable(name, "the scene has no data for it");
        return std::nullopt;
    }
    const std::optional<Bytes> file = uri ? document_.resource(uri) : document_.view(image["bufferView"]);
    if (!file) {
        warnUnusable(name, "it is missing; put that file beside the scene");
        return std::nullopt;
    }
    try {
        return Source{name, openImage(*file), file->size()};
    } catch (const UnusableImage& problem) {
        warnUnusable(name, problem.what());
        return std::nullopt;
    }
}

void TextureLibrary::warnUnusable(const std::string& name, std::string_view reason) {
    document_.warnings.add("The image {} is left out, as {}.", quote(name), reason);
}

std::vector<Texture> TextureLibrary::decode(const ImportOptions& options, std::span<Material> materials) {
    TextureBudget budget(jobs_, options, document_.warnings);
    std::vector<Texture> decoded(jobs_.size());
    std::vector<std::string> problems(jobs_.size());
    runInParallel("decoding textures", jobs_.size(), options.progress, [&](size_t i) {
        try {
            decoded[i] = budget.decode(jobs_[i]);
            decoded[i].name = *jobs_[i].name;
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
            warnUnusable(*jobs_[i].name, problems[i]);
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
