#include "render/scene/gpu/geometry.h"

#include <glm/packing.hpp>

namespace farframe::render {
namespace {

template <typename T>
T valueOr(const Array<T>& values, size_t index, T fallback) {
    return values.empty() ? fallback : values[index];
}

uvec2 packSnorm(vec4 v) {
    return {glm::packSnorm2x16({v.x, v.y}), glm::packSnorm2x16({v.z, v.w})};
}

VertexAttributes packAttributes(const Primitive& primitive, size_t vertex) {
    const vec4 color = valueOr(primitive.colors, vertex, vec4(1));
    return {packSnorm(vec4(valueOr(primitive.normals, vertex, vec3(0, 0, 1)), 0)),
            packSnorm(valueOr(primitive.tangents, vertex, vec4(1, 0, 0, 1))),
            valueOr(primitive.uv0, vertex, vec2(0)),
            valueOr(primitive.uv1, vertex, vec2(0)),
            {glm::packUnorm2x16({color.r, color.g}), glm::packUnorm2x16({color.b, color.a})}};
}

struct GeometryStreams {
    std::vector<vec3> positions;
    std::vector<VertexAttributes> attributes;
    std::vector<uint> indices;
    std::vector<RestVertex> restVertices;
    std::vector<JointInfluence> influences;
    std::vector<MorphDelta> morphDeltas;

    void addVertices(const Primitive& primitive) {
        positions.insert(positions.end(), primitive.positions.begin(), primitive.positions.end());
        for (size_t i = 0; i < primitive.positions.size(); ++i) attributes.push_back(packAttributes(primitive, i));
    }

    Geometry addIndices(const Primitive& primitive) {
        Geometry geometry{};
        const auto addLevel = [&](const Array<uint>& level, float error) {
            if (geometry.levelCount == kMaxLevels) return;
            geometry.levels[geometry.levelCount++] = {static_cast<uint>(indices.size()),
                                                      static_cast<uint>(level.size()), error};
            indices.insert(indices.end(), level.begin(), level.end());
        };
        addLevel(primitive.indices, 0);
        for (const LevelOfDetail& level : primitive.coarserLevels) addLevel(level.indices, level.error);
        return geometry;
    }

    void addDeformation(const Primitive& primitive, PrimitiveInfo& info) {
        const auto vertices = static_cast<uint>(primitive.positions.size());
        info.deformation = {.vertexCount = vertices,
                            .firstRestVertex = static_cast<uint>(restVertices.size()),
                            .firstInfluence = static_cast<uint>(influences.size()),
                            .influenceSets = static_cast<uint>(primitive.jointSets.size()),
                            .firstDelta = static_cast<uint>(morphDeltas.size()),
                            .targets = static_cast<uint>(primitive.morphTargets.size())};
        for (uint i = 0; i < vertices; ++i)
            restVertices.push_back({primitive.positions[i], attributes[info.firstVertex + i]});
        for (const Array<JointWeights>& set : primitive.jointSets) {
            for (uint i = 0; i < vertices; ++i) addInfluence(set[i], primitive.positions[i], info.jointBounds);
        }
        for (const MorphTarget& target : primitive.morphTargets) {
            Bounds& bounds = info.morphBounds.emplace_back();
            for (uint i = 0; i < vertices; ++i) {
                morphDeltas.push_back({valueOr(target.positions, i, vec3(0)), valueOr(target.normals, i, vec3(0)),
                                       valueOr(target.tangents, i, vec3(0))});
                bounds.add(morphDeltas.back().position);
            }
        }
    }

    void addInfluence(JointWeights pull, vec3 position, std::vector<Bounds>& jointBounds) {
        for (int i = 0; i < 4; ++i) {
            if (pull.weights[i] == 0) {
                pull.joints[i] = 0;
                continue;
            }
            if (pull.joints[i] >= jointBounds.size()) jointBounds.resize(pull.joints[i] + 1);
            jointBounds[pull.joints[i]].add(position);
        }
        influences.push_back({pull.joints, pull.weights});
    }
};

}  // namespace

GpuGeometry::GpuGeometry(const Scene& scene, gpu::Uploader& uploader) {
    GeometryStreams streams;
    for (const Mesh& mesh : scene.meshes) {
        std::vector<PrimitiveInfo>& infos = primitives.emplace_back();
        for (const Primitive& primitive : mesh.primitives) {
            PrimitiveInfo info{.geometry = static_cast<uint>(table.size()),
                               .firstVertex = static_cast<uint>(streams.positions.size()),
                               .hasNormals = !primitive.normals.empty(),
                               .hasColors = !primitive.colors.empty()};
            streams.addVertices(primitive);
            table.push_back(streams.addIndices(primitive));
            occluders.push_back(makeOccluderMesh(primitive));
            if (primitive.deforms()) streams.addDeformation(primitive, info);
            infos.push_back(std::move(info));
        }
    }
    positions = uploader.buffer(streams.positions);
    attributes = uploader.buffer(streams.attributes);
    indices = uploader.buffer(streams.indices);
    geometries = uploader.buffer(table);
    restVertices = uploader.buffer(streams.restVertices);
    influences = uploader.buffer(streams.influences);
    morphDeltas = uploader.buffer(streams.morphDeltas);
}

uint64_t GpuGeometry::bytes() const {
    uint64_t total = 0;
    for (const auto& buffer : {positions, attributes, indices, geometries, restVertices, influences, morphDeltas}) {
        total += buffer->size();
    }
    return total;
}

}  // namespace farframe::render
