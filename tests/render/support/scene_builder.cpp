#include "tests/render/support/scene_builder.h"

#include <glm/gtc/constants.hpp>
#include <glm/gtc/quaternion.hpp>

namespace farframe::render::test {
namespace {

/// A square at `offset` along its normal, which is +Y after `rotation`.
void addFace(Primitive& shape, const mat3& rotation, float offset) {
    const auto first = static_cast<uint>(shape.positions.size());
    for (const vec2 corner : {vec2(-1, -1), vec2(-1, 1), vec2(1, 1), vec2(1, -1)}) {
        shape.positions.push_back(rotation * vec3(corner.x, offset, corner.y));
        shape.normals.push_back(rotation[1]);
        shape.tangents.emplace_back(rotation[0], 1);
        shape.uv0.push_back(corner * 0.5F + 0.5F);
    }
    for (const uint index : {0, 1, 2, 0, 2, 3}) shape.indices.push_back(first + index);
}

}  // namespace

Material lambert(vec3 color) {
    return {.baseColor = vec4(color, 1), .metallic = 0, .specular = 0};
}

Material pbr(vec3 color, float metallic, float roughness) {
    return {.baseColor = vec4(color, 1), .metallic = metallic, .roughness = roughness};
}

Material unlit(vec3 color) {
    return {.unlit = true, .baseColor = vec4(color, 1)};
}

glm::dquat upTo(dvec3 direction) {
    return {dvec3(0, 1, 0), glm::normalize(direction)};
}

Primitive quadShape() {
    Primitive shape;
    addFace(shape, mat3(1), 0);
    return shape;
}

Primitive boxShape() {
    Primitive shape;
    for (int axis = 0; axis < 3; ++axis) {
        for (const float side : {1.0F, -1.0F}) {
            vec3 normal(0);
            vec3 tangent(0);
            normal[axis] = side;
            tangent[(axis + 1) % 3] = 1;
            addFace(shape, mat3(tangent, normal, glm::cross(tangent, normal)), 1);
        }
    }
    return shape;
}

Primitive sphereShape(uint rings) {
    Primitive shape;
    const uint columns = 2 * rings + 1;
    for (uint ring = 0; ring <= rings; ++ring) {
        for (uint column = 0; column < columns; ++column) {
            const vec2 angles = vec2(column, ring) * glm::pi<float>() / static_cast<float>(rings);
            shape.positions.emplace_back(std::sin(angles.y) * std::sin(angles.x), std::cos(angles.y),
                                         std::sin(angles.y) * std::cos(angles.x));
            if (ring == rings || column + 1 == columns) continue;
            for (const uint step : {0U, columns, columns + 1, 0U, columns + 1, 1U})
                shape.indices.push_back(ring * columns + column + step);
        }
    }
    shape.normals = shape.positions;
    return shape;
}

uint SceneBuilder::add(Node node) {
    scene.subscenes[0].roots.push_back(scene.nodes.size());
    scene.nodes.push_back(std::move(node));
    return scene.subscenes[0].roots.back();
}

uint SceneBuilder::add(Primitive shape, const Material& material, const Transform& transform) {
    for (const vec3& position : shape.positions) shape.bounds.add(position);
    shape.material = scene.materials.size();
    scene.materials.push_back(material);
    const std::vector<float> weights(shape.morphTargets.size());
    scene.meshes.push_back({.primitives = {std::move(shape)}});
    return add({.transform = transform, .mesh = scene.meshes.size() - 1, .morphWeights = weights});
}

uint SceneBuilder::floor(double halfSize, const Material& material) {
    return quad(dvec3(0), {0, 1, 0}, dvec2(halfSize), material);
}

uint SceneBuilder::quad(dvec3 center, dvec3 normal, dvec2 halfSize, const Material& material) {
    return add(quadShape(), material, {center, upTo(normal), {halfSize.x, halfSize.x, halfSize.y}});
}

uint SceneBuilder::box(dvec3 center, dvec3 halfSize, const Material& material) {
    return add(boxShape(), material, {.translation = center, .scale = halfSize});
}

uint SceneBuilder::sphere(dvec3 center, double radius, const Material& material) {
    return add(sphereShape(), material, {.translation = center, .scale = dvec3(radius)});
}

uint SceneBuilder::light(const Light& light, dvec3 position, dvec3 shinesToward) {
    scene.lights.push_back(light);
    return add({.transform = {position, glm::dquat(dvec3(0, 0, -1), glm::normalize(shinesToward))},
                .light = scene.lights.size() - 1});
}

void SceneBuilder::slide(uint node, vec3 velocity) {
    constexpr float kSeconds = 10;
    if (scene.clips.empty()) scene.clips.push_back({.duration = kSeconds});
    const vec3 from(scene.nodes[node].transform.translation);
    const vec3 to = from + velocity * kSeconds;
    scene.clips[0].channels.push_back(
        {.node = node, .times = {0, kSeconds}, .values = {from.x, from.y, from.z, to.x, to.y, to.z}});
}

TextureRef SceneBuilder::texture(uvec2 size, const std::vector<uvec4>& texels, bool srgb) {
    std::vector<std::byte> bytes;
    for (const uvec4& texel : texels) {
        for (int channel = 0; channel < 4; ++channel) bytes.push_back(static_cast<std::byte>(texel[channel]));
    }
    scene.textures.push_back({.srgb = srgb, .size = size, .mips = {bytes}});
    return {static_cast<uint>(scene.textures.size() - 1),
            {.linearMagnify = false, .linearMinify = false, .mipmaps = false}};
}

}  // namespace farframe::render::test
