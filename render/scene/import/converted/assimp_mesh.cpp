#include "render/base/error.h"
#include "render/scene/import/converted/assimp_scene.h"
#include "render/scene/import/limits.h"
#include "render/scene/import/vertices.h"

namespace farframe::render::gltf {
namespace {

vec3 toVec3(const aiVector3D& vector) {
    return {vector.x, vector.y, vector.z};
}

template <typename Source, typename Convert>
auto convertEach(const Source* values, size_t count, Convert convert) {
    std::vector<std::invoke_result_t<Convert, Source>> converted(values != nullptr ? count : 0);
    for (size_t i = 0; i < converted.size(); ++i) converted[i] = convert(values[i]);
    return converted;
}

/// Keeps the eight strongest bones of each vertex.
std::vector<Array<JointWeights>> jointSetsOf(const aiMesh& mesh, uint firstJoint) {
    std::vector<Array<JointWeights>> sets(2, Array<JointWeights>(mesh.mNumVertices));
    for (uint bone = 0; bone < mesh.mNumBones; ++bone) {
        for (const aiVertexWeight& pull : std::span(mesh.mBones[bone]->mWeights, mesh.mBones[bone]->mNumWeights)) {
            if (pull.mVertexId >= mesh.mNumVertices) continue;
            // Each place holds the strongest of what is left.
            uint joint = firstJoint + bone;
            float weight = pull.mWeight;
            for (int place = 0; place < 8; ++place) {
                JointWeights& set = sets[place / 4][pull.mVertexId];
                if (weight > set.weights[place % 4]) {
                    std::swap(weight, set.weights[place % 4]);
                    std::swap(joint, set.joints[place % 4]);
                }
            }
        }
    }
    if (std::ranges::all_of(sets[1], [](const JointWeights& set) { return set.weights.x == 0; })) sets.pop_back();
    return sets;
}

Array<vec3> displacements(const aiVector3D* morphed, const Array<vec3>& base) {
    std::vector<vec3> differences = convertEach(morphed, base.size(), toVec3);
    for (size_t i = 0; i < differences.size(); ++i) differences[i] -= base[i];
    return differences;
}

Primitive verticesOf(const aiMesh& mesh, ModelFormat format, std::optional<uint> firstJoint) {
    const size_t count = mesh.mNumVertices;
    const auto toUv = [](const aiVector3D& uv) { return vec2(uv.x, uv.y); };
    Primitive primitive{.positions = convertEach(mesh.mVertices, count, toVec3),
                        .uv0 = convertEach(mesh.mTextureCoords[0], count, toUv),
                        .uv1 = convertEach(mesh.mTextureCoords[1], count, toUv),
                        .colors = convertEach(mesh.mColors[0], count, [](const aiColor4D& color) {
                            return vec4(linearFromSrgb(color.r), linearFromSrgb(color.g), linearFromSrgb(color.b), 1);
                        })};
    // STL's normals are those of its faces at best, and would keep vertices from being shared.
    if (format != ModelFormat::stl) primitive.normals = convertEach(mesh.mNormals, count, toVec3);
    if (firstJoint) primitive.jointSets = jointSetsOf(mesh, *firstJoint);
    kMorphTargets.check(mesh.mNumAnimMeshes);
    for (const aiAnimMesh* shape : std::span(mesh.mAnimMeshes, mesh.mNumAnimMeshes)) {
        MorphTarget& target = primitive.morphTargets.emplace_back();
        if (shape->mNumVertices != count) continue;
        target.positions = displacements(shape->mVertices, primitive.positions);
        target.normals = displacements(shape->mNormals, primitive.normals);
    }
    return primitive;
}

}  // namespace

std::vector<Primitive> convertAssimpMesh(const aiMesh& mesh, ModelFormat format, std::optional<uint> firstJoint) {
    std::array<std::vector<uint>, 3> indices;  // by Topology
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
        const std::span corners(face.mIndices, face.mNumIndices);
        if (corners.empty() || corners.size() > 3) continue;
        if (std::ranges::max(corners) >= mesh.mNumVertices)
            fail(ErrorKind::invalidArgument,
                 "The scene has a face with a vertex that does not exist; export it again.");
        std::ranges::copy(corners, std::back_inserter(indices[3 - corners.size()]));
    }
    for (uint vertex = 0; mesh.mNumFaces == 0 && vertex < mesh.mNumVertices; ++vertex) indices.back().push_back(vertex);

    std::vector<Primitive> primitives;
    for (size_t topology = 0; topology < indices.size(); ++topology) {
        if (indices[topology].empty()) continue;
        Primitive& primitive = primitives.emplace_back(verticesOf(mesh, format, firstJoint));
        primitive.topology = static_cast<Topology>(topology);
        primitive.indices = std::move(indices[topology]);
        if (primitive.topology != Topology::triangles) continue;
        // Assimp gives each corner a vertex of its own.
        const size_t count = primitive.indices.size();
        std::vector<uint> welded = weldedIndices(primitive), used, renumbered(primitive.positions.size(), UINT32_MAX);
        for (size_t i = 0; i < count; ++i) {
            uint& number = renumbered[welded[i]];
            if (number == UINT32_MAX) {
                number = used.size();
                used.push_back(welded[i]);
            }
            primitive.indices[i] = number;
        }
        selectVertices(primitive, used);
    }
    return primitives;
}

}  // namespace farframe::render::gltf
