#pragma once

#include <map>
#include <string>
#include <vector>

#include "render/base/array.h"
#include "render/base/math.h"

namespace farframe::render {

/// Strips, fans and loops are unrolled on import.
enum class Topology { triangles, lines, points };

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
    float error = 0;  // how far it strays from the full mesh, in the mesh's units
};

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

    uint material = 0;
    std::map<uint, uint> materialOfVariant;

    bool deforms() const { return !jointSets.empty() || !morphTargets.empty(); }
};

struct Mesh {
    std::string name;
    std::vector<Primitive> primitives;
};

}  // namespace farframe::render
