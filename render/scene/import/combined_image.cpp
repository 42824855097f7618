#include "render/scene/import/combined_image.h"

#include "render/scene/import/images.h"

namespace farframe::render::gltf {
namespace {

/// An image's first level, read at another size by the nearest texel, and repeating.
class StretchedImage {
public:
    StretchedImage(Texture texture, uvec2 size) : texture_(std::move(texture)), size_(size) {}

    Texel at(uint x, uint y) const {
        const uvec2 own = uvec2(x, y) % size_ * texture_.size / size_;
        return texels()[size_t{own.y} * texture_.size.x + own.x];
    }
    std::span<const Texel> texels() const {
        return {reinterpret_cast<const Texel*>(texture_.mips[0].data()), texture_.mips[0].size() / sizeof(Texel)};
    }

    Texel normalOfHeights(uint x, uint y) const {
        // No format says how high white is. This is a share of the image's width.
        constexpr float kRelief = 0.004F;
        const vec2 fall(at(x + size_.x - 1, y).g - at(x + 1, y).g, at(x, y + 1).g - at(x, y + size_.y - 1).g);
        return encodeTexel(vec4(fall * (kRelief * size_.x / 510), 1, 1), TextureContent::normals);
    }

private:
    Texture texture_;
    uvec2 size_;
};

class CombinedImage : public ImageFile {
public:
    explicit CombinedImage(std::vector<ImagePart> parts) : parts_(std::move(parts)) {
        for (const ImagePart& part : parts_) size = glm::max(size, part.image->size);
    }

    Texture decode(const ImageRequest& request) const override {
        Texture result{.size = mipSize(size, request.level)};
        Array<std::byte>& rgba = result.mips.emplace_back(sizeof(Texel) * texelsAt(request.level), std::byte{255});
        for (const auto& [role, image] : parts_) {
            const TextureUse use = role == ImageRole::color ? request.use : TextureUse{};
            const StretchedImage part(decodeLevels(*image, {levelOf(*image, request.level), use}), result.size);
            write(role, part, result.size, reinterpret_cast<Texel*>(rgba.data()));
        }
        return result;
    }

    uint64_t workingBytes(uint level) const override {
        uint64_t most = 0;
        for (const ImagePart& part : parts_)
            most = std::max(most, part.image->workingBytes(levelOf(*part.image, level)));
        return most + sizeof(Texel) * texelsAt(level);
    }

private:
    /// A small part need not lose as many levels as the whole.
    uint levelOf(const ImageFile& part, uint level) const {
        const uint smaller = std::bit_width(std::max(size.x, size.y) / std::max(part.size.x, part.size.y)) - 1;
        return level - std::min(level, smaller);
    }

    static void write(ImageRole role, const StretchedImage& part, uvec2 size, Texel* out) {
        const auto isGrey = [](const Texel& texel) {
            return std::abs(texel.b - texel.r) + std::abs(texel.b - texel.g) < 100;
        };
        const bool heights =
            role == ImageRole::bump &&
            2 * static_cast<size_t>(std::ranges::count_if(part.texels(), isGrey)) > part.texels().size();
        const bool hasAlpha = std::ranges::any_of(part.texels(), [](const Texel& texel) { return texel.a < 255; });
        for (uint y = 0; y < size.y; ++y) {
            for (uint x = 0; x < size.x; ++x, ++out) {
                const Texel texel = heights ? part.normalOfHeights(x, y) : part.at(x, y);
                if (role == ImageRole::color || role == ImageRole::bump) *out = texel;
                if (role == ImageRole::opacity) out->a = hasAlpha ? texel.a : texel.g;
                if (role == ImageRole::roughness) out->g = texel.g;
                if (role == ImageRole::metalness) out->b = texel.b;
            }
        }
    }

    std::vector<ImagePart> parts_;
};

}  // namespace

std::unique_ptr<ImageFile> combineImages(std::vector<ImagePart> parts) {
    return std::make_unique<CombinedImage>(std::move(parts));
}

}  // namespace farframe::render::gltf
