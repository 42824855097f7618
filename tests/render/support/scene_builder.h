#pragma once

#include "tests/render/support/rendering.h"

namespace farframe::render::test {

/// Reflects nothing but diffuse light: radiance is exactly color * E / pi.
Material lambert(vec3 color = vec3(1));
/// glTF's plain material.
Material pbr(vec3 color, float metallic, float roughness);
Material unlit(vec3 color);

/// From -1 to 1 in X and Z, facing +Y, with u along +X and v along +Z.
Primitive quadShape();
/// From -1 to 1.
Primitive boxShape();
/// Of radius 1.
Primitive sphereShape(uint rings = 32);

/// The rotation that turns +Y to `direction`.
glm::dquat upTo(dvec3 direction);

/// Builds a Scene in code. Each function adds a root node, and gives its index.
struct SceneBuilder {
    Scene scene{.subscenes = {Subscene{}}};

    uint add(Node node);
    uint add(Primitive shape, const Material& material, const Transform& transform = {});
    uint floor(double halfSize, const Material& material = lambert());
    uint quad(dvec3 center, dvec3 normal, dvec2 halfSize, const Material& material = lambert());
    uint box(dvec3 center, dvec3 halfSize, const Material& material = lambert());
    uint sphere(dvec3 center, double radius, const Material& material = lambert());
    uint light(const Light& light, dvec3 position, dvec3 shinesToward = {0, -1, 0});

    /// Adds to the first clip: the node moves at `velocity` from where it is, for ten seconds.
    void slide(uint node, vec3 velocity);
    /// One mip, sampled without filtering.
    TextureRef texture(uvec2 size, const std::vector<uvec4>& texels, bool srgb = false);

    std::shared_ptr<const GpuScene> upload() const { return test::upload(scene); }
};

}  // namespace farframe::render::test
