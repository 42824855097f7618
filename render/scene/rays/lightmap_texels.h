#pragma once

#include "render/scene/rays/proxy_material.h"
#include "render/scene/rays/ray_tracer.h"

namespace farframe::render {

/// The opaque triangles of a scene that never move, in the world.
struct StaticTriangles {
    explicit StaticTriangles(const Scene& scene);

    TrianglePoint pointAt(const RayHit& hit) const;

    std::vector<TrianglePoint> triangles;
    std::vector<vec3> corners;  // three for each
};

/// The spot on a surface that a texel of a lightmap stands for.
struct LightmapTexel {
    uint index = 0;    // in the image
    vec3 position{0};  // lifted off the surface
    vec3 normal{0};
    float width = 0;  // in the world
    Finish finish;
    bool buried = false;  // in something solid, where its own light would be darkness
};

/// The texels that bilinear filtering reads for some triangle with a lightmap.
std::vector<LightmapTexel> placeTexels(const Scene& scene, const StaticTriangles& statics, const RayTracer& tracer,
                                       uvec2 size);

/// One of `count` directions around `normal`, denser by the cosine. `shift` moves them all, within the unit square.
vec3 cosineDirection(vec3 normal, uint index, uint count, vec2 shift);

}  // namespace farframe::render
