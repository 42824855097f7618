#include "render/scene/rays/proxy_material.h"

#include <glm/gtc/color_space.hpp>

#include "render/scene/import/block_compression.h"

namespace farframe::render {
namespace {

constexpr uint kThumbnailSize = 64;

template <typename T>
T interpolated(const Array<T>& values, const TrianglePoint& point, T fallback) {
    if (values.empty()) return fallback;
    return values[point.corners.x] * point.weights.x + values[point.corners.y] * point.weights.y +
           values[point.corners.z] * point.weights.z;
}

std::vector<std::byte> decodeThumbnail(const Texture& texture) {
    if (texture.format == TexelFormat::rgba8) return {texture.mips[0].begin(), texture.mips[0].end()};
    return gltf::decodeBlocks(texture.mips[0], {texture.format}, texture.size, gltf::TextureContent::color);
}

uint wrappedTexel(float coordinate, Wrap wrap, uint size) {
    if (wrap == Wrap::repeat) coordinate = glm::fract(coordinate);
    if (wrap == Wrap::mirror) coordinate = 1 - glm::abs(2 * glm::fract(coordinate / 2) - 1);
    return coordinate > 0 ? glm::min(static_cast<uint>(glm::min(coordinate, 1.0F) * float(size)), size - 1) : 0;
}

}  // namespace

void keepThumbnail(Texture& texture) {
    size_t mip = 0;
    for (; mip + 1 < texture.mips.size() && glm::max(texture.size.x, texture.size.y) > kThumbnailSize; ++mip) {
        texture.size = glm::max(texture.size / 2U, 1U);
    }
    texture.mips = {std::move(texture.mips[mip])};
}

vec4 ProxyMaterials::sample(const std::optional<TextureRef>& map, const TrianglePoint& point) {
    if (!map) return vec4(1);
    const Texture& texture = scene_.textures[map->texture];
    std::vector<std::byte>& texels = texels_[map->texture];
    if (texels.empty()) texels = decodeThumbnail(texture);
    const Array<vec2>& uvs = map->uvSet == 0 ? point.primitive->uv0 : point.primitive->uv1;
    const vec3 uv = map->uvTransform * vec3(interpolated(uvs, point, vec2(0)), 1);
    const size_t row = wrappedTexel(uv.y, map->sampler.wrapV, texture.size.y);
    const std::byte* texel =
        &texels[4 * (row * texture.size.x + wrappedTexel(uv.x, map->sampler.wrapU, texture.size.x))];
    const vec4 stored = vec4(texel[0], texel[1], texel[2], texel[3]) / 255.0F;
    return texture.srgb ? glm::convertSRGBToLinear(stored) : stored;
}

Finish ProxyMaterials::finishAt(const Material& material, const TrianglePoint& point) {
    const vec4 color = glm::clamp(material.baseColor * sample(material.texture(TextureSlot::baseColor), point) *
                                      interpolated(point.primitive->colors, point, vec4(1)),
                                  0.0F, 1.0F);
    if (material.unlit) return {.emission = color, .alpha = color.a};
    constexpr float kDielectricReflectance = 0.04F;
    return {glm::mix(vec3(color), vec3(1), kDielectricReflectance * material.specular * (1 - material.metallic)),
            material.emissive * vec3(sample(material.texture(TextureSlot::emissive), point)), color.a};
}

}  // namespace farframe::render
