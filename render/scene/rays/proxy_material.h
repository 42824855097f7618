#pragma once

#include <map>

#include "render/scene/scene.h"

namespace farframe::render {

/// A surface as rays see it: matte, metals too.
struct Finish {
    vec3 albedo{0};
    vec3 emission{0};
    float alpha = 1;
};

/// A place on one triangle.
struct TrianglePoint {
    const Primitive* primitive = nullptr;
    uvec3 corners{0};
    vec3 weights{1.0F / 3};
};

/// Drops all mips but a small one, which is as much as bounced light can show.
void keepThumbnail(Texture& texture);

/// Looks materials up on the host, in a scene whose textures are thumbnails.
class ProxyMaterials {
public:
    explicit ProxyMaterials(const Scene& scene) : scene_(scene) {}

    Finish finishAt(const Material& material, const TrianglePoint& point);

private:
    vec4 sample(const std::optional<TextureRef>& map, const TrianglePoint& point);

    const Scene& scene_;
    std::map<uint, std::vector<std::byte>> texels_;  // RGBA, by texture, decoded on first use
};

}  // namespace farframe::render
