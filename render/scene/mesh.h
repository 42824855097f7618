#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "render/base/array.h"
#include "render/base/math.h"

namespace farframe::render {

/// Strips, fans and loops are unrolled on import.
enum class Topology { triangles, lines, points };

constexpr uint cornersOf(Topology topology) {
    return topology == Topology::triangles ? 3 : topology == Topology::lines ? 2 : 1;
}

/// Displacements per vertex. An attribute that the target leaves alone is empty.
struct MorphTarget {
    Array<vec3> positions;
    Array<vec3> normals;
    Array<vec3> tangents;
};

/// Four joints' pull on one vertex. Over all of a primitive's sets, a vertex's weights sum to 1.
struct JointWeights {
    uvec4 joints{0};  // into Skin::joints
    vec4 weights{0};
};

/// A coarser index list over the same vertices.
struct LevelOfDetail {
    Array<uint> indices;
    /// How far it strays from the full mesh, in the mesh's units. For points, how wide they have to be to leave no
    /// gaps.
    float error = 0;
};

constexpr size_t kMostCoarserLevels = 7;

/// Each attribute is empty or has one finite value per position, and every index is in range.
struct Primitive {
    Topology topology = Topology::triangles;
    Array<vec3> positions;
    /// Unit length. Without them, triangles are shaded flat, and lines and points are unlit.
    Array<vec3> normals;
    /// Unit length, with the bitangent's sign in w. Present with normals wherever a material has a normal map.
    Array<vec4> tangents;
    Array<vec2> uv0;
    Array<vec2> uv1;
    Array<vec4> colors;
    std::vector<Array<JointWeights>> jointSets;
    std::vector<MorphTarget> morphTargets;

    Array<uint> indices;
    std::vector<LevelOfDetail> coarserLevels;  // by rising error
    Bounds bounds;                             // of `positions`
    float pointSize = 0;                       // in a cloud, how wide points have to be to leave no gaps; else 0

    uint material = 0;
    std::map<uint, uint> materialOfVariant;

    uint materialIn(std::optional<uint> variant) const {
        const auto mapped = variant ? materialOfVariant.find(*variant) : materialOfVariant.end();
        return mapped != materialOfVariant.end() ? mapped->second : material;
    }
    bool deforms() const { return !jointSets.empty() || !morphTargets.empty(); }
};

struct Mesh {
    std::string name;
    std::vector<Primitive> primitives;
};

}  // namespace farframe::render
